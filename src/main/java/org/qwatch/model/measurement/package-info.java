/** What the measure stage gives: t* and spectra on each path. This is the scientific record. */
package org.qwatch.model.measurement;
