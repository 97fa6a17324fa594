package org.niftrace.wavefront.internal.light;

import org.joml.Vector3f;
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

    public EnvironmentSampler(EnvironmentLight light) {
        this.light = light;
    }

    @Override
    public void sample(SurfaceLanes receivers, LightDraws draws, int[] lanes, int count, LightSample sample) {
        for (int index = 0; index < count; index++) {
            rows[index] = light.rows.choose(draws.u.get(lanes[index]));
        }
        for (int index = 0; index < count; index++) {
            columns[index] = light.columns[rows[index]].choose(draws.v.get(lanes[index]));
        }
        for (int index = 0; index < count; index++) {
            int lane = lanes[index];
            int row = rows[index];
            int column = columns[index];
            down.set(lane, (row + light.rows.remainder(row, draws.u.get(lane))) / light.columns.length);
            across.set(lane, (column + light.columns[row].remainder(column, draws.v.get(lane))) / light.columnCount);
            sample.pdf.set(lane, light.probability(column, row));
        }
        for (int index = 0; index < count; index++) {
            lookUp(lanes[index], sample.radiance);
        }
        down.affine(0.5f, 0, scratch).sinTurns(sine);
        scratch.cosTurns(sample.direction.y);
        across.affine(1, -0.5f, scratch).cosTurns(sample.direction.x).mul(sine);
        scratch.sinTurns(sample.direction.z).mul(sine);
        toSolidAngle(sample.pdf);
        sample.distance.fill(Float.POSITIVE_INFINITY);
        sample.canBeHit.set(Lanes.ONE);
    }

    /** For the first lanes, sets the radiance from a unit direction, and the pdf with which {@link #sample} draws it. */
    public void evaluate(Lanes3 direction, int count, Lanes3 radiance, Lanes pdf) {
        direction.x.mul(direction.x, sine).addProduct(direction.z, direction.z).sqrt();
        arctangent.atan2(direction.z, direction.x, across).affine(Scalars.INVERSE_PI / 2, 0.5f);
        arctangent.atan2(sine, direction.y, down).mul(Scalars.INVERSE_PI);
        for (int lane = 0; lane < count; lane++) {
            int row = Scalars.clamp((int) (down.get(lane) * light.columns.length), 0, light.columns.length - 1);
            int column = Scalars.clamp((int) (across.get(lane) * light.columnCount), 0, light.columnCount - 1);
            pdf.set(lane, light.probability(column, row));
        }
        for (int lane = 0; lane < count; lane++) {
            lookUp(lane, radiance);
        }
        toSolidAngle(pdf);
    }

    private void lookUp(int lane, Lanes3 radiance) {
        radiance.set(lane, light.lookUp(across.get(lane), down.get(lane), texel));
    }

    /** Turns the probabilities of cells into pdfs per solid angle. */
    private void toSolidAngle(Lanes probability) {
        probability
                .mul(light.columnCount * light.columns.length / EnvironmentLight.MAP_AREA)
                .div(sine.max(MIN_SINE));
    }
}
