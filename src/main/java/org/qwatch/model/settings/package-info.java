/** Range checks that the stages' settings share. */
package org.qwatch.model.settings;
