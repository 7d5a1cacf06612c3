/** miniSEED 2 and 3 records: their headers, their samples, and packing traces into them. */
package org.qwatch.format.miniseed;
