/** What the change stage gives: the state of each zone and station at a step, with its evidence. */
package org.qwatch.model.status;
