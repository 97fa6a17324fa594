package org.niftrace.wavefront.internal.light;

import org.joml.Vector3f;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Scalars;
import org.niftrace.wavefront.internal.lanes.ArctangentLanes;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Samples and evaluates an {@link EnvironmentLight}. Its scalar loops are short, so that their cache misses overlap. */
public final class EnvironmentSampler implements LightSampler {
    private static final Lanes MIN_SINE = Lanes.of(1e-6f);

    private final EnvironmentLight light;

    /** From 0 to 1 over the map. */
    private final Lanes across = new Lanes();

    private final Lanes down = new Lanes();
    private final Lanes sine = new Lanes();
    private final Lanes scratch = new Lanes();
    private final ArctangentLanes arctangent = new ArctangentLanes();
    private final int[] rows = new int[Lanes.COUNT];
    private final int[] columns = new int[Lanes.COUNT];
    private final Vector3f texel = new Vector3f();

    /** Keeps the compiler from dropping the loads that only fill the cache. */
    @SuppressWarnings("UnusedVariable")
    private float touched;

    public EnvironmentSampler(EnvironmentLight light) {
        this.light = light;
    }

    @Override
    public void sample(SurfaceLanes receivers, LightDraws draws, LightSample sample) {
        int count = receivers.count;
        for (int lane = 0; lane < count; lane++) {
            rows[lane] = light.rows.choose(draws.u.get(lane));
        }
        for (int lane = 0; lane < count; lane++) {
            columns[lane] = light.columns[rows[lane]].guess(draws.v.get(lane));
        }
        float sum = 0;
        for (int lane = 0; lane < count; lane++) {
            sum += light.columns[rows[lane]].probability(columns[lane]);
        }
        touched = sum;
        for (int lane = 0; lane < count; lane++) {
            columns[lane] = light.columns[rows[lane]].chooseFrom(columns[lane], draws.v.get(lane));
        }
        for (int lane = 0; lane < count; lane++) {
            int row = rows[lane];
            int column = columns[lane];
            down.set(lane, (row + light.rows.remainder(row, draws.u.get(lane))) / light.columns.length);
            across.set(lane, (column + light.columns[row].remainder(column, draws.v.get(lane))) / light.columnCount);
            sample.pdf.set(lane, light.probability(column, row));
        }
        lookUp(count, sample.radiance);
        down.affine(0.5f, 0, scratch).sinTurns(sine);
        scratch.cosTurns(sample.direction.y);
        across.affine(1, -0.5f - light.turns, scratch)
                .cosTurns(sample.direction.x)
                .mul(sine);
        scratch.sinTurns(sample.direction.z).mul(sine);
        toSolidAngle(sample.pdf);
        sample.distance.fill(Float.POSITIVE_INFINITY);
        sample.canBeHit.set(Lanes.ONE);
    }

    /** For the first lanes, sets the radiance from a unit direction, and the pdf with which {@link #sample} draws it. */
    public void evaluate(Lanes3 direction, int count, Lanes3 radiance, Lanes pdf) {
        direction.x.mul(direction.x, sine).addProduct(direction.z, direction.z).sqrt();
        arctangent.atan2(direction.z, direction.x, across).affine(Scalars.INVERSE_PI / 2, 0.5f + light.turns);
        across.select(across, Lanes.ONE, across.sub(Lanes.ONE, scratch), across);
        arctangent.atan2(sine, direction.y, down).mul(Scalars.INVERSE_PI);
        for (int lane = 0; lane < count; lane++) {
            int row = Scalars.clamp((int) (down.get(lane) * light.columns.length), 0, light.columns.length - 1);
            int column = Scalars.clamp((int) (across.get(lane) * light.columnCount), 0, light.columnCount - 1);
            pdf.set(lane, light.probability(column, row));
        }
        lookUp(count, radiance);
        toSolidAngle(pdf);
    }

    /** Java cannot prefetch, so a first loop touches the texels' two rows. */
    private void lookUp(int count, Lanes3 radiance) {
        Image map = light.map;
        float sum = 0;
        for (int lane = 0; lane < count; lane++) {
            int x = Scalars.clamp((int) (across.get(lane) * map.width()), 0, map.width() - 1);
            int y = Math.min((int) (down.get(lane) * map.height() + 0.5f), map.height() - 1);
            sum += map.get(x, Math.max(y - 1, 0), 1) + map.get(x, Math.max(y, 0), 1);
        }
        touched = sum;
        for (int lane = 0; lane < count; lane++) {
            radiance.set(lane, light.lookUp(across.get(lane), down.get(lane), texel));
        }
    }

    /** Turns the probabilities of cells into pdfs per solid angle. */
    private void toSolidAngle(Lanes probability) {
        probability
                .mul(light.columnCount * light.columns.length / EnvironmentLight.MAP_AREA)
                .div(sine.max(MIN_SINE));
    }
}
