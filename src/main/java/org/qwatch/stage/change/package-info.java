/** The fourth stage: from measurements to the change in 1/Q per cell and zone, and the states that raise alarms. */
package org.qwatch.stage.change;
