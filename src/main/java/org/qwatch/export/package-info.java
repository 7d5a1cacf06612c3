/** Prometheus metrics and the read-only HTTP server. */
package org.qwatch.export;
