/**
 * Attenuation and velocity beneath a network from waves that come from outside it: teleseisms after Adams (2009), and
 * shots after Evans and Zucca (1988). The source and the far part of the path are common to all stations, so every value
 * is relative to its event's mean.
 */
package org.qwatch.study.distant;
