/** QuakeML: reading an observatory's catalogue, and writing ours. */
package org.qwatch.format.catalog;
