/** Rayleigh waves from ambient noise: correlation, group velocity, its maps, and Vs with depth (Villagómez, chapter III). */
package org.qwatch.study.noise;
