/** The earth and its rays, the network, waveforms, and the records that pass between the stages. */
package org.qwatch.model;
