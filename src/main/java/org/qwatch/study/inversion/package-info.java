/** What the studies solve with: the inversion of rays for cells, the choice of its damping, and the tests of its resolution. */
package org.qwatch.study.inversion;
