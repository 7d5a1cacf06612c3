/** Clients of an observatory's FDSN web services: station, dataselect and event. */
package org.qwatch.format.fdsn;
