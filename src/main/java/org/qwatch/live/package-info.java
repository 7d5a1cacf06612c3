/** The running monitor: its roles started and watched, its data directory, its tables and its health. */
package org.qwatch.live;
