/** Filters, tapers, spectra, statistics and solvers that know no seismology. */
package org.qwatch.numerics;
