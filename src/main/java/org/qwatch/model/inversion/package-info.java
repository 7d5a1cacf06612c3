/** Least squares for 1/Q in the cells of a grid. */
package org.qwatch.model.inversion;
