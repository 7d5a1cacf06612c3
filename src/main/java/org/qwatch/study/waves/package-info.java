/**
 * Viscoelastic P-SV waves in two dimensions by finite differences, after Jousset, Neuberg and Jolly (2004). A {@link
 * org.qwatch.study.waves.WaveModel} becomes a {@link org.qwatch.study.waves.Mesh}, on which a {@link
 * org.qwatch.study.waves.Propagation} gives {@link org.qwatch.study.waves.Synthetics}.
 */
package org.qwatch.study.waves;
