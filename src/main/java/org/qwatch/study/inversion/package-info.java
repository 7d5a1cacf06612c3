/** What the studies share: the inversion of paths for cells, the tests of its resolution, and its tables and report. */
package org.qwatch.study.inversion;
