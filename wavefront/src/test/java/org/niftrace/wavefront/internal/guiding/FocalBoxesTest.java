package org.niftrace.wavefront.internal.guiding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.niftrace.wavefront.internal.ChiSquare;
import org.niftrace.wavefront.internal.guiding.PilotRecords.ScatteredRay;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

class FocalBoxesTest {
    @Test
    void directionsFollowTheMixturesDensity() {
        FocalBoxSampler boxes = new FocalBoxSampler(List.of(
                new FocalBox(
                        new Vector3f(0, 0, 1),
                        new Vector3f(0.8f, 0.8f, 0),
                        new Vector3f(-0.4f, 0.4f, 0),
                        new Vector3f(0, 0, 0.3f),
                        1),
                new FocalBox(
                        new Vector3f(1, 0, 1),
                        new Vector3f(0, 1, 0),
                        new Vector3f(0.5f, 0, 0),
                        new Vector3f(0, 0, 0.5f),
                        3)));
        SurfaceLanes receivers = new SurfaceLanes(false);
        receivers.normal.z.fill(1);
        boxes.weigh(receivers);
        Lanes3 directions = new Lanes3();
        Lanes[] uniforms = Stream.generate(Lanes::new).limit(4).toArray(Lanes[]::new);
        AtomicInteger drawn = new AtomicInteger();
        ChiSquare.Sampler sampler = (random, direction) -> {
            int lane = drawn.getAndIncrement() % Lanes.COUNT;
            if (lane == 0) {
                IntStream.range(0, 4 * Lanes.COUNT)
                        .forEach(index -> uniforms[index % 4].set(index / 4, random.nextFloat()));
                boxes.sample(uniforms[0], uniforms[1], uniforms[2], uniforms[3], Lanes.COUNT, directions);
            }
            directions.get(lane, direction);
            return true;
        };

        assertThat(ChiSquare.pValueInBatches(sampler, given -> {
                    Lanes3 lanes = new Lanes3();
                    IntStream.range(0, given.size()).forEach(lane -> lanes.set(lane, given.get(lane)));
                    Lanes pdfs = boxes.pdf(lanes, new Lanes());
                    return IntStream.range(0, given.size())
                            .mapToDouble(pdfs::get)
                            .toArray();
                }))
                .isGreaterThan(ChiSquare.SIGNIFICANCE);
    }

    /** The window is 1 by 0.5, and lies 1 outside the room's points, in a wall that is turned. */
    @Test
    void raysThatEscapeGiveTheirWindow() {
        Random random = new Random(1);
        Vector3f center = new Vector3f(3, 0.5f, 0);
        Vector3f along = new Vector3f(0.6f, 0, 0.8f);
        List<ScatteredRay> all = new ArrayList<>();
        List<ScatteredRay> escapes = new ArrayList<>();
        for (int ray = 0; ray < 600; ray++) {
            Vector3f origin = new Vector3f(random.nextFloat(), random.nextFloat(), random.nextFloat())
                    .mul(4)
                    .sub(2, 2, 2);
            Vector3f direction = new Vector3f(center)
                    .fma(random.nextFloat() - 0.5f, along)
                    .add(0, (random.nextFloat() - 0.5f) / 2, 0)
                    .sub(origin)
                    .normalize();
            all.add(new ScatteredRay(origin, direction, 2, 0.2f, 1));
            escapes.add(new ScatteredRay(origin, direction, Float.POSITIVE_INFINITY, 0.2f, 1));
        }

        FocalBoxFitter.Fit fit = FocalBoxFitter.fit(
                escapes,
                all,
                CellGrid.around(all.stream().map(ScatteredRay::origin).toList()),
                1);

        assertThat(fit.noiseLeft()).isLessThan(0.1);
        assertThat(fit.boxes()).allMatch(box -> box.center().distance(center) < 0.4);
    }

    @Test
    void oneVeryBrightHitGetsNoBox() {
        Random random = new Random(2);
        List<ScatteredRay> rays = new ArrayList<>();
        for (int ray = 0; ray < 200; ray++) {
            Vector3f origin = new Vector3f(random.nextFloat(), 2, random.nextFloat());
            Vector3f way = (ray == 0
                            ? new Vector3f(3, 0, 3)
                            : new Vector3f(random.nextFloat(), 0, random.nextFloat()).mul(0.3f))
                    .sub(origin);
            rays.add(new ScatteredRay(origin, new Vector3f(way).normalize(), way.length(), 0.2f, ray == 0 ? 50 : 1));
        }

        FocalBoxFitter.Fit fit = FocalBoxFitter.fit(
                rays,
                rays,
                CellGrid.around(rays.stream().map(ScatteredRay::origin).toList()),
                1);

        assertThat(fit.boxes()).isNotEmpty().allMatch(box -> box.volume() > 1e-6);
    }
}
