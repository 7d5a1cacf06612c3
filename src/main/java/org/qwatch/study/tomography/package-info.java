/** The attenuation study of local earthquakes after Rodd (2016): which stored paths it uses, and what it makes of them. */
package org.qwatch.study.tomography;
