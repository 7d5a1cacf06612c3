/** The numerics of an attenuation study after Rodd (2016): a model of 1/Q, and the tests that say where to believe it. */
package org.qwatch.study.tomography;
