package org.niftrace.visibility.internal.baked;

import java.io.Reader;
import java.util.List;

/**
 * The triangles that are seen from one point, rendered as a cube map of triangle ids.
 *
 * @param interior whether the point lies inside a solid, where no camera goes
 */
record VisibilityCube(List<Stratum> strata, int stratumPixels, boolean interior) {
    /**
     * How much some cubes differ, each measure from 0 to 1.
     *
     * @param stratified the paper's equation 3: in the worst stratum, the fraction of triangles that not all cubes see
     * @param unshared in the worst stratum, the fraction of pixels whose triangle at most half of the cubes see there,
     *     which predicts how much another cube between them would add
     * @param unsharedDetail the same over the whole cube, with no triangle counting for more than a few pixels
     */
    record Difference(double stratified, double unshared, double unsharedDetail) {}

    private static final int DETAIL_PIXELS = 4;

    static Difference differenceOf(List<VisibilityCube> cubes) {
        double worst = 0;
        long maxUnshared = 0;
        long unsharedDetail = 0;
        for (int place = 0; place < cubes.get(0).strata.size(); place++) {
            Stratum.Reader[] readers = new Stratum.Reader[cubes.size()];
            int maxTriangles = 0;
            for (int cube = 0; cube < readers.length; cube++) {
                Stratum stratum = cubes.get(cube).strata.get(place);
                readers[cube] = stratum.new Reader();
                maxTriangles = Math.max(maxTriangles, stratum.triangles);
            }
            int common = 0;
            long unshared = 0;
            for (long key = lowestKey(readers); key != Stratum.Reader.END; key = lowestKey(readers)) {
                int seenBy = 0;
                int pixels = 0;
                int detail = 0;
                for (Stratum.Reader reader : readers) {
                    if (reader.key == key) {
                        seenBy++;
                        pixels += reader.pixels;
                        detail += Math.min(reader.pixels, DETAIL_PIXELS);
                        reader.advance();
                    }
                }
                common += seenBy == readers.length ? 1 : 0;
                unshared += 2 * seenBy <= readers.length ? pixels : 0;
                unsharedDetail += 2 * seenBy <= readers.length ? detail : 0;
            }
            worst = Math.max(worst, maxTriangles == 0 ? 0 : 1 - (double) common / maxTriangles);
            maxUnshared = Math.max(maxUnshared, unshared);
        }
        double ofStratum = (double) cubes.size() * cubes.get(0).stratumPixels;
        return new Difference(
                worst,
                maxUnshared / ofStratum,
                unsharedDetail / ofStratum / cubes.get(0).strata.size());
    }

    private static long lowestKey(Stratum.Reader[] readers) {
        long lowest = Stratum.Reader.END;
        for (Stratum.Reader reader : readers) {
            lowest = Math.min(lowest, reader.key);
        }
        return lowest;
    }
}
