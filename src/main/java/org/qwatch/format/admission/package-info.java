/** Which records reach the stages, and under which name: one judgement for a live feed and a replay. */
package org.qwatch.format.admission;
