/** The Prometheus metrics of the science. */
package org.qwatch.view.metrics;
