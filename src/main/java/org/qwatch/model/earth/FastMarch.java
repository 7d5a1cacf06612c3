package org.qwatch.model.earth;

/**
 * Solves the eikonal equation outward from a receiver, in order of time. The unknown is time over straight distance,
 * which takes the singularity at the receiver out of the differences; they are of second order where two settled nodes
 * lie upwind. One instance solves once.
 */
final class FastMarch {
    private final Lattice speedsKmS;
    private final TimeField.Axis[] axes;
    private final int[] strides;
    private final float[] ratios;
    private final float[] seconds;
    private final float[] slownesses;
    private final boolean[] settled;
    private final Front front;

    /** Along each axis, the slope of the time at the node in hand is {@code gain × ratio - loss}. */
    private final double[] gains = new double[3];

    private final double[] losses = new double[3];
    private final int[] place = new int[3];

    FastMarch(Lattice speedsKmS, TimeField.Axis east, TimeField.Axis north, TimeField.Axis down) {
        this.speedsKmS = speedsKmS;
        axes = new TimeField.Axis[] {east, north, down};
        strides = new int[] {1, east.count(), east.count() * north.count()};
        ratios = new float[strides[2] * down.count()];
        seconds = new float[ratios.length];
        slownesses = new float[ratios.length];
        settled = new boolean[ratios.length];
        front = new Front(ratios.length);
    }

    /** Returns time over straight distance at every node. */
    float[] run() {
        int receiver = 0;
        for (int axis = 0; axis < 3; axis++) {
            place[axis] = axes[axis].receiver();
            receiver += place[axis] * strides[axis];
        }
        ratios[receiver] = slowness(receiver);
        front.put(receiver, 0);
        while (!front.isEmpty()) {
            int node = front.removeEarliest();
            settled[node] = true;
            updateAround(node);
        }
        return ratios;
    }

    private void updateAround(int node) {
        for (int axis = 0; axis < 3; axis++) {
            place[axis] = node / strides[axis] % axes[axis].count();
        }
        for (int axis = 0; axis < 3; axis++) {
            for (int side = -1; side <= 1; side += 2) {
                if (inside(axis, side) && !settled[node + side * strides[axis]]) {
                    place[axis] += side;
                    update(node + side * strides[axis]);
                    place[axis] -= side;
                }
            }
        }
    }

    private void update(int node) {
        double squares = 0;
        for (int axis = 0; axis < 3; axis++) {
            squares += axes[axis].offsetKm(place[axis]) * axes[axis].offsetKm(place[axis]);
        }
        double distanceKm = Math.sqrt(squares);
        for (int axis = 0; axis < 3; axis++) {
            difference(node, axis, distanceKm);
        }
        ratios[node] = (float) ratio(slowness(node));
        seconds[node] = (float) (ratios[node] * distanceKm);
        front.put(node, seconds[node]);
    }

    /** Sets an axis's upwind difference, or a gain of 0 where neither neighbour is settled. */
    private void difference(int node, int axis, double distanceKm) {
        int stride = strides[axis];
        boolean before = inside(axis, -1) && settled[node - stride];
        boolean after = inside(axis, 1) && settled[node + stride];
        gains[axis] = 0;
        if (before || after) {
            int side = before && (!after || seconds[node - stride] <= seconds[node + stride]) ? -1 : 1;
            int near = node + side * stride;
            int far = near + side * stride;
            boolean second = inside(axis, 2 * side) && settled[far] && seconds[far] <= seconds[near];
            double steps = distanceKm / axes[axis].stepKm();
            gains[axis] = (second ? 1.5 : 1) * steps - side * axes[axis].offsetKm(place[axis]) / distanceKm;
            losses[axis] =
                    steps * (second ? Math.max(ratios[near], 2 * ratios[near] - 0.5 * ratios[far]) : ratios[near]);
        }
    }

    /** Solves for slopes whose length is the slowness, leaving out each axis whose slope would point downwind. */
    private double ratio(double slowness) {
        while (true) {
            double a = 0;
            double b = 0;
            double c = -slowness * slowness;
            int latest = -1;
            for (int axis = 0; axis < 3; axis++) {
                if (gains[axis] > 0) {
                    a += gains[axis] * gains[axis];
                    b += gains[axis] * losses[axis];
                    c += losses[axis] * losses[axis];
                    if (latest < 0 || losses[axis] * gains[latest] > losses[latest] * gains[axis]) {
                        latest = axis;
                    }
                }
            }
            if (latest < 0) {
                return slowness;
            }
            double root = (b + Math.sqrt(b * b - a * c)) / a;
            if (root * gains[latest] >= losses[latest]) {
                return root;
            }
            gains[latest] = 0;
        }
    }

    private boolean inside(int axis, int shift) {
        return place[axis] + shift >= 0 && place[axis] + shift < axes[axis].count();
    }

    private float slowness(int node) {
        if (slownesses[node] == 0) {
            slownesses[node] =
                    (float) (1 / speedsKmS.at(axes[0].km(place[0]), axes[1].km(place[1]), axes[2].km(place[2])));
        }
        return slownesses[node];
    }
}
