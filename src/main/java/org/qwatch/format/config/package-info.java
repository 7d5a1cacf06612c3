/** The YAML configuration: reading it into records, and setting up the science that it describes. */
package org.qwatch.format.config;
