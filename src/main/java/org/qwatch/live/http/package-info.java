/** The read-only HTTP server: the page, the metrics and the probes. */
package org.qwatch.live.http;
