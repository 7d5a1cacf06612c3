/** Families of repeating earthquakes, and what each repeat shows against its family's stack. */
package org.qwatch.stage.change.family;
