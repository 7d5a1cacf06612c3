package org.qwatch.study.inversion;

import org.qwatch.model.earth.Ray;

/**
 * A t* or a delay that is known only against the other stations of its event.
 *
 * @param whole whether the ray reaches back to the source, so that its length differs from station to station as the path's does
 */
public record RelativePath(String eventId, String station, Ray ray, boolean whole, double valueS, double errorS) {}
