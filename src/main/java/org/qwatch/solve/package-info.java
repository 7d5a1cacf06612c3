/** Sparse least squares for 1/Q in the cells of a grid, shared by the monitor and the tomography. */
package org.qwatch.solve;
