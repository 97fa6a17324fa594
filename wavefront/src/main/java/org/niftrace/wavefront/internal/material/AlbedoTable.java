package org.niftrace.wavefront.internal.material;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Scalars;

/**
 * Curves of albedo over the cosine, on a grid of two parameters from 0 to 1. A node of the grid is integrated when it is first
 * needed, so a scene pays only for the materials that it has. Threads may share it.
 */
final class AlbedoTable {
    interface Integrator {
        /** Adds each curve's value to its element of {@code values}. */
        void integrate(float first, float second, float cosine, float[] values);
    }

    /** They are evenly spaced in the root of the cosine, since albedo changes fastest at grazing angles. */
    private static final int COLUMNS = 24;

    /** The columns, then their cosine-weighted mean. */
    private static final int CURVE = COLUMNS + 1;

    private final int firstNodes;
    private final int secondNodes;
    private final int curves;
    private final Integrator integrator;
    private final AtomicReferenceArray<float @Nullable []> nodes;

    AlbedoTable(int firstNodes, int secondNodes, int curves, Integrator integrator) {
        this.firstNodes = firstNodes;
        this.secondNodes = secondNodes;
        this.curves = curves;
        this.integrator = integrator;
        nodes = new AtomicReferenceArray<>(firstNodes * secondNodes);
    }

    /** All nodes, with the second parameter running fastest. */
    float[] toArray() {
        int size = curves * CURVE;
        float[] all = new float[nodes.length() * size];
        for (int index = 0; index < nodes.length(); index++) {
            System.arraycopy(node(index / secondNodes, index % secondNodes), 0, all, index * size, size);
        }
        return all;
    }

    private float[] node(int first, int second) {
        float[] node = nodes.get(first * secondNodes + second);
        if (node == null) {
            // Threads that race here compute the same values.
            node = integrate(first / (firstNodes - 1f), second / Math.max(secondNodes - 1f, 1));
            nodes.set(first * secondNodes + second, node);
        }
        return node;
    }

    private float[] integrate(float first, float second) {
        float[] node = new float[curves * CURVE];
        for (int column = 0; column < COLUMNS; column++) {
            float[] values = new float[curves];
            integrator.integrate(first, second, Math.max(cosineAt(column), 1e-3f), values);
            float below = cosineAt(Math.max(column - 0.5f, 0));
            float above = Math.min(cosineAt(column + 0.5f), 1);
            for (int curve = 0; curve < curves; curve++) {
                node[curve * CURVE + column] = values[curve];
                node[curve * CURVE + COLUMNS] += (above * above - below * below) * values[curve];
            }
        }
        return node;
    }

    private static float cosineAt(float column) {
        return column * column / ((COLUMNS - 1) * (COLUMNS - 1));
    }

    /** Interpolates the curves at one pair of parameters. One thread's scratch memory. */
    final class Reader {
        private final float[][] corners = new float[4][0];
        private float firstFraction;
        private float secondFraction;

        void moveTo(float first, float second) {
            float firstPlace = Math.min(first, Scalars.BELOW_ONE) * (firstNodes - 1);
            float secondPlace = Math.min(second, Scalars.BELOW_ONE) * (secondNodes - 1);
            int row = (int) firstPlace;
            int column = (int) secondPlace;
            firstFraction = firstPlace - row;
            secondFraction = secondPlace - column;
            for (int corner = 0; corner < corners.length; corner++) {
                corners[corner] = node(
                        Math.min(row + corner / 2, firstNodes - 1), Math.min(column + corner % 2, secondNodes - 1));
            }
        }

        /** The cosine's sign is ignored. */
        float at(int curve, float cosine) {
            float place = Math.min(Scalars.sqrt(Math.abs(cosine)), 1) * (COLUMNS - 1);
            int column = Math.min((int) place, COLUMNS - 2);
            return Scalars.lerp(read(curve * CURVE + column), read(curve * CURVE + column + 1), place - column);
        }

        float mean(int curve) {
            return read(curve * CURVE + COLUMNS);
        }

        private float read(int index) {
            return Scalars.lerp(
                    Scalars.lerp(corners[0][index], corners[1][index], secondFraction),
                    Scalars.lerp(corners[2][index], corners[3][index], secondFraction),
                    firstFraction);
        }
    }
}
