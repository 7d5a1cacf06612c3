/** Vp and Vs from the travel times of local earthquakes, with their hypocentres, and jointly with surface waves. */
package org.qwatch.study.velocity;
