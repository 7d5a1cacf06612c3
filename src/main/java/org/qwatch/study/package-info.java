/** The batch studies, one package each. None feeds the alarm. */
package org.qwatch.study;
