/** Signal processing and statistics that know nothing of earthquakes: filters, tapers, spectra, medians. */
package org.qwatch.signal;
