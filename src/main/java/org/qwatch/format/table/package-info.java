/** The CSV tables, written the same way by a replay and by a live monitor. */
package org.qwatch.format.table;
