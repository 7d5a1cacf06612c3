package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.qwatch.stage.change.ChangeState.Sensor;
import org.qwatch.stage.change.ChangeState.Site;

/**
 * Numbers the sensors. Another response, place or method of measuring makes a new site, which the model knows nothing
 * of, so that none of them can pass for a change of Q. An old one that returns is known again.
 */
final class Sites {
    static final int NONE = -1;

    private static final int MOST = 64;

    /** Coordinates that differ by less are a better survey of the same spot. */
    private static final double SAME_PLACE_KM = 0.05;

    private final List<Site> sites;

    Sites(List<Site> state) {
        sites = new ArrayList<>(state);
    }

    List<Site> state() {
        return List.copyOf(sites);
    }

    int count() {
        return sites.size();
    }

    Site get(int site) {
        return sites.get(site);
    }

    /** Returns the site of a station that was used last, or {@link #NONE}. */
    int current(String station) {
        int current = NONE;
        for (int i = 0; i < sites.size(); i++) {
            if (station(i).equals(station)
                    && (current == NONE || get(i).lastUs() > get(current).lastUs())) {
                current = i;
            }
        }
        return current;
    }

    String station(int site) {
        return get(site).sensor().channel().stationId();
    }

    /**
     * Returns a sensor's number. When all are taken, a new sensor gets that of one unused since {@code idleUs}, or
     * {@link #NONE}. A number that is given anew goes to {@code fresh} first.
     */
    int assign(Sensor sensor, long timeUs, long idleUs, IntConsumer fresh) {
        int serial = 0;
        int place = NONE;
        int method = NONE;
        int idlest = 0;
        for (int i = 0; i < sites.size(); i++) {
            Site site = get(i);
            Sensor known = site.sensor();
            boolean here = known.channel().station().equals(sensor.channel().station())
                    && known.receiver().distanceKm(sensor.receiver()) < SAME_PLACE_KM;
            boolean alike = known.method().equals(sensor.method());
            if (here
                    && alike
                    && known.channel().equals(sensor.channel())
                    && known.response().equals(sensor.response())) {
                sites.set(i, new Site(known, site.serial(), site.place(), site.method(), timeUs));
                return i;
            }
            serial = Math.max(serial, site.serial() + 1);
            place = here ? site.place() : place;
            method = alike ? site.method() : method;
            idlest = site.lastUs() < get(idlest).lastUs() ? i : idlest;
        }
        Site site = new Site(sensor, serial, place == NONE ? serial : place, method == NONE ? serial : method, timeUs);
        int number = sites.size() < MOST ? sites.size() : get(idlest).lastUs() < idleUs ? idlest : NONE;
        if (number == sites.size()) {
            sites.add(site);
        } else if (number != NONE) {
            sites.set(number, site);
        }
        if (number != NONE) {
            fresh.accept(number);
        }
        return number;
    }
}
