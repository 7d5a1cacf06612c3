/** Drives the four stages directly over recorded data, with no broker. */
package org.qwatch.replay;
