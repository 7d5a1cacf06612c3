/** The volcano as a medium: places, the grid and zones, velocity models, travel times and rays. */
package org.qwatch.model.earth;
