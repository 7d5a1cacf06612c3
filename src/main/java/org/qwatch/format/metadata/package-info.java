/** Readers of station metadata and velocity models, and the instrument responses that StationXML describes. */
package org.qwatch.format.metadata;
