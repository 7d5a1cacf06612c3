package org.qwatch.numerics;

/** Paige and Saunders' (1982) iterative least squares, which needs only products with the matrix and its transpose. */
public final class Lsqr {
    /** A matrix, known by its products. Each overwrites its second argument. */
    public interface Operator {
        int columns();

        void multiply(double[] x, double[] y);

        void multiplyTransposed(double[] y, double[] x);
    }

    /**
     * When to stop.
     *
     * @param tolerance on the gradient, relative to the sizes of the matrix and the residual
     * @param condition the largest estimate of the matrix's condition number that is accepted
     */
    public record Limits(int iterations, double tolerance, double condition) {}

    private Lsqr() {}

    /** Returns the x that minimises |A x - b|, starting from zero. */
    public static double[] solve(Operator a, double[] b, Limits limits) {
        double[] x = new double[a.columns()];
        double[] u = b.clone();
        double[] v = new double[x.length];
        double beta = normalise(u);
        a.multiplyTransposed(u, v);
        double alpha = normalise(v);
        double[] w = v.clone();
        double[] av = new double[u.length];
        double[] atu = new double[x.length];
        double firstResidual = beta;
        double residual = beta;
        double rhoBar = alpha;
        double matrixSquared = 0;
        double inverseSquared = 0;
        for (int iteration = 0; iteration < limits.iterations() && alpha * beta > 0; iteration++) {
            a.multiply(v, av);
            beta = replace(u, av, alpha);
            matrixSquared += alpha * alpha + beta * beta;
            a.multiplyTransposed(u, atu);
            alpha = replace(v, atu, beta);

            double rho = Math.sqrt(rhoBar * rhoBar + beta * beta);
            double cos = rhoBar / rho;
            double sin = beta / rho;
            double step = cos * residual / rho;
            double turn = sin * alpha / rho;
            rhoBar = -cos * alpha;
            residual *= sin;
            double lengthSquared = 0;
            for (int i = 0; i < x.length; i++) {
                lengthSquared += w[i] * w[i];
                x[i] += step * w[i];
                w[i] = v[i] - turn * w[i];
            }
            inverseSquared += lengthSquared / (rho * rho);
            boolean solved = residual <= 1e-12 * firstResidual
                    || Math.abs(rhoBar) <= limits.tolerance() * Math.sqrt(matrixSquared);
            if (solved || Math.sqrt(matrixSquared * inverseSquared) >= limits.condition()) {
                break;
            }
        }
        return x;
    }

    /** Replaces a vector by the unit vector along {@code product - factor × vector}, and returns that one's length. */
    private static double replace(double[] vector, double[] product, double factor) {
        for (int i = 0; i < vector.length; i++) {
            vector[i] = product[i] - factor * vector[i];
        }
        return normalise(vector);
    }

    private static double normalise(double[] vector) {
        double squares = 0;
        for (double value : vector) {
            squares += value * value;
        }
        double length = Math.sqrt(squares);
        double scale = length > 0 ? 1 / length : 0;
        for (int i = 0; i < vector.length; i++) {
            vector[i] *= scale;
        }
        return length;
    }
}
