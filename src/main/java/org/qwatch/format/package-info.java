/** Everything that people's files are read from or written to. */
package org.qwatch.format;
