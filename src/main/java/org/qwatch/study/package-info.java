/** The files of a tomography: stored measurements in; tables, a NetCDF grid and a report out. */
package org.qwatch.study;
