package org.niftrace.wavefront.internal.light;

import java.util.Arrays;
import org.joml.Vector3f;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Distribution;

/** The light from infinitely far away. A map is filtered bilinearly, and sampled in proportion to its brightness. */
public final class EnvironmentLight {
    /** Larger maps are sampled by blocks of texels, which keeps the tables small enough for the cache. */
    private static final int MAX_COLUMNS = 512;

    private static final int MAX_ROWS = 256;

    /** The area of the map in longitude times latitude. */
    static final float MAP_AREA = 2 * Scalars.PI * Scalars.PI;

    public final Image map;
    private final Vector3f factor;
    public final int columnCount;
    public final Distribution rows;
    public final Distribution[] columns;

    /** From 0 to 1: how far a direction's column is moved by the map's rotation. */
    public final float turns;

    EnvironmentLight(Image map, Rgb color, double degrees) {
        turns = (float) (degrees / 360 - Math.floor(degrees / 360));
        this.map = map;
        factor = new Vector3f(color.red(), color.green(), color.blue());
        columnCount = Math.min(map.width(), MAX_COLUMNS);
        double[][] weights = cellWeights(Math.min(map.height(), MAX_ROWS));
        columns = Arrays.stream(weights).map(Distribution::new).toArray(Distribution[]::new);
        rows = new Distribution(
                Arrays.stream(columns).mapToDouble(Distribution::total).toArray());
    }

    /** Over all directions and colours. The cells' weights sum three colours, 64 times over, times a sine whose mean is 2 / π. */
    float meanRadiance() {
        return (float) (rows.total() * Math.PI / 2 / (3 * 64) / map.width() / map.height());
    }

    /** The probability of sampling a cell of the map. */
    float probability(int column, int row) {
        return rows.probability(row) * columns[row].probability(column);
    }

    /** Both coordinates run from 0 to 1 over the map. */
    Vector3f lookUp(float across, float down, Vector3f radiance) {
        // Half a texel on, so that the coordinates are positive and name the second of the two texels.
        float x = across * map.width() + 0.5f;
        float y = down * map.height() + 0.5f;
        int right = (int) x;
        int bottom = (int) y;
        int leftColumn = wrap(right - 1);
        int rightColumn = wrap(right);
        int topRow = Scalars.clamp(bottom - 1, 0, map.height() - 1);
        int bottomRow = Scalars.clamp(bottom, 0, map.height() - 1);
        return radiance.set(
                factor.x * blend(leftColumn, rightColumn, topRow, bottomRow, x - right, y - bottom, 0),
                factor.y * blend(leftColumn, rightColumn, topRow, bottomRow, x - right, y - bottom, 1),
                factor.z * blend(leftColumn, rightColumn, topRow, bottomRow, x - right, y - bottom, 2));
    }

    private float blend(int left, int right, int top, int bottom, float toRight, float toBottom, int channel) {
        float upper = map.get(left, top, channel) * (1 - toRight) + map.get(right, top, channel) * toRight;
        float lower = map.get(left, bottom, channel) * (1 - toRight) + map.get(right, bottom, channel) * toRight;
        return upper * (1 - toBottom) + lower * toBottom;
    }

    /** Columns wrap round by one. */
    private int wrap(int column) {
        return column < 0 ? map.width() - 1 : column < map.width() ? column : 0;
    }

    /** Rows stop at the poles. */
    private void addTexel(int x, int row, float weight, Vector3f sum) {

        int y = Scalars.clamp(row, 0, map.height() - 1);
        sum.add(weight * map.get(x, y, 0), weight * map.get(x, y, 1), weight * map.get(x, y, 2));
    }

    /** The filtered map's mean over a texel takes an eighth from each neighbour along each axis. */
    private double[][] cellWeights(int rowCount) {
        double[][] weights = new double[rowCount][columnCount];
        float[] blurred = new float[map.width()];
        Vector3f sum = new Vector3f();
        for (int y = 0; y < map.height(); y++) {
            for (int x = 0; x < map.width(); x++) {
                addTexel(x, y - 1, 1, sum.zero());
                addTexel(x, y, 6, sum);
                addTexel(x, y + 1, 1, sum);
                blurred[x] = Math.max(0, sum.dot(factor));
            }
            float sine = Scalars.sinTurns((y + 0.5f) / map.height() / 2);
            double[] row = weights[y * rowCount / map.height()];
            for (int x = 0; x < map.width(); x++) {
                double neighbours =
                        (double) blurred[(x + map.width() - 1) % map.width()] + blurred[(x + 1) % map.width()];
                row[x * columnCount / map.width()] += sine * (6.0 * blurred[x] + neighbours);
            }
        }
        return weights;
    }
}
