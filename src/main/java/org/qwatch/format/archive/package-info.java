/** Waveform files and folders, miniSEED or SAC, read as one stream of records in time order. */
package org.qwatch.format.archive;
