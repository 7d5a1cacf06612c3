package org.qwatch.study.distant;

import org.qwatch.model.earth.Ray;

/**
 * How a wave comes to a station.
 *
 * @param travelS predicted from the origin
 * @param siteS what the station's height, and a 3-D model beneath it, add to a prediction that is for sea level
 * @param ray the whole of a near source's ray, or the part of a far one's that can lie in the grid
 * @param backAzimuthDeg from the station toward the source
 * @param scaleS roughly the period to expect of such a wave. It sizes the cuts and the searches, and no window or band
 * @param whole whether the ray reaches back to the source
 */
record PredictedArrival(double travelS, double siteS, Ray ray, double backAzimuthDeg, double scaleS, boolean whole) {}
