/** What is known of the stations: where they stand, and how each channel turns ground motion into counts. */
package org.qwatch.model.network;
