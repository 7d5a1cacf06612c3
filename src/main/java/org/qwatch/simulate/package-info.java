/**
 * A simulated volcano, and the monitor's adversary. Its waveforms are made by other means than the fit uses, and break the
 * fit's assumptions on purpose.
 */
package org.qwatch.simulate;
