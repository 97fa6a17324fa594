package org.niftrace.visibility.internal.baked;

import java.io.Reader;
import java.util.List;

/**
 * All that is seen from one point.
 *
 * @param interior whether the point lies inside a solid, where no camera goes
 */
record VisibilityCube(List<Stratum> strata, int stratumPixels, boolean interior) {
    /**
     * How unlike some cubes are, from 0 to 1.
     *
     * @param stratified the paper's equation 3: in the worst stratum, the share of a cube's triangles that not all see
     * @param unshared in the worst stratum, the share of the pixels whose triangle at most half of the cubes have
     *     there, which foretells how much one more cube between them would add
     * @param unsharedDetail the same share in the whole cube, with no triangle counting for more than a few pixels
     */
    record Difference(double stratified, double unshared, double unsharedDetail) {}

    private static final int DETAIL_PIXELS = 4;

    static Difference differenceOf(List<VisibilityCube> cubes) {
        double worst = 0;
        long mostUnshared = 0;
        long unsharedDetail = 0;
        for (int place = 0; place < cubes.get(0).strata.size(); place++) {
            Stratum.Reader[] readers = new Stratum.Reader[cubes.size()];
            int most = 0;
            for (int cube = 0; cube < readers.length; cube++) {
                Stratum stratum = cubes.get(cube).strata.get(place);
                readers[cube] = stratum.new Reader();
                most = Math.max(most, stratum.triangles);
            }
            int common = 0;
            long unshared = 0;
            for (long key = lowestKey(readers); key != Stratum.Reader.END; key = lowestKey(readers)) {
                int seers = 0;
                int pixels = 0;
                int detail = 0;
                for (Stratum.Reader reader : readers) {
                    if (reader.key == key) {
                        seers++;
                        pixels += reader.pixels;
                        detail += Math.min(reader.pixels, DETAIL_PIXELS);
                        reader.advance();
                    }
                }
                common += seers == readers.length ? 1 : 0;
                unshared += 2 * seers <= readers.length ? pixels : 0;
                unsharedDetail += 2 * seers <= readers.length ? detail : 0;
            }
            worst = Math.max(worst, most == 0 ? 0 : 1 - (double) common / most);
            mostUnshared = Math.max(mostUnshared, unshared);
        }
        double ofStratum = (double) cubes.size() * cubes.get(0).stratumPixels;
        return new Difference(
                worst,
                mostUnshared / ofStratum,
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
