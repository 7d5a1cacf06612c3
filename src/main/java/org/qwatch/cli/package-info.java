/** The commands. Each parses its arguments, joins the packages that do the work, and reports. */
package org.qwatch.cli;
