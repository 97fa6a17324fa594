package org.niftrace.wavefront.internal.guiding;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.lanes.Slab;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Samples directions towards some {@link FocalBox}es, each in proportion to its irradiance. One thread's scratch memory. */
public final class FocalBoxSampler {
    private static final Lanes INFINITY = Lanes.of(Float.POSITIVE_INFINITY);

    /** The irradiance from all boxes, for the receivers that were last weighed. */
    public final Lanes total = new Lanes();

    private final FocalBox[] boxes;
    private final Slab[] slabs;
    private final Lanes[] weights;
    private final Lanes3 position = new Lanes3();
    private final Lanes3 toCenter = new Lanes3();
    private final Lanes chosen = new Lanes();
    private final Lanes first = new Lanes();
    private final Lanes second = new Lanes();
    private final Lanes third = new Lanes();
    private final Vector3f point = new Vector3f();

    public FocalBoxSampler(List<FocalBox> given) {
        boxes = given.toArray(FocalBox[]::new);
        weights = Stream.generate(Lanes::new).limit(boxes.length).toArray(Lanes[]::new);
        slabs = new Slab[3 * boxes.length];
        Arrays.setAll(slabs, number -> Slab.of(boxes[number / 3].center(), boxes[number / 3].axis(number % 3)));
    }

    /** The other methods are for these receivers. */
    public void weigh(SurfaceLanes receivers) {
        position.set(receivers.position);
        total.set(Lanes.ZERO);
        for (int number = 0; number < boxes.length; number++) {
            FocalBox box = boxes[number];
            position.x.affine(-1, box.center().x, toCenter.x);
            position.y.affine(-1, box.center().y, toCenter.y);
            position.z.affine(-1, box.center().z, toCenter.z);
            Lanes square = toCenter.dot(toCenter, first).affine(1, box.softening());
            Lanes height = receivers.normal.dot(toCenter, weights[number]);
            total.add(height.div(square.sqrt(second).mul(square))
                    .mul(box.intensity())
                    .zeroUnlessPositive(height));
        }
    }

    /** All four are uniform numbers: one chooses the box, and the others a point in it. */
    public void sample(Lanes choice, Lanes u, Lanes v, Lanes w, int count, Lanes3 direction) {
        Lanes rest = choice.mul(total, first);
        chosen.set(Lanes.ZERO);
        for (int number = 0; number < boxes.length - 1; number++) {
            chosen.add(second.select(Lanes.ZERO, rest.sub(weights[number]), Lanes.ZERO, Lanes.ONE));
        }
        for (int lane = 0; lane < count; lane++) {
            FocalBox box = boxes[(int) chosen.get(lane)];
            point.set(box.center())
                    .fma(2 * u.get(lane) - 1, box.longAxis())
                    .fma(2 * v.get(lane) - 1, box.middleAxis())
                    .fma(2 * w.get(lane) - 1, box.shortAxis());
            direction.set(lane, point);
        }
        direction.sub(position, direction).normalize(first);
    }

    /** Per solid angle, as {@link FocalBox#pdf} gives it for each box; 0 for a receiver that faces none. */
    public Lanes pdf(Lanes3 direction, Lanes destination) {
        destination.set(Lanes.ZERO);
        for (int number = 0; number < boxes.length; number++) {
            Lanes entry = first;
            Lanes exit = second;
            slabs[3 * number].clip(position, direction, Lanes.ZERO, INFINITY, entry, exit);
            slabs[3 * number + 1].clip(position, direction, entry, exit, entry, exit);
            slabs[3 * number + 2].clip(position, direction, entry, exit, entry, exit);
            Lanes cubes = exit.add(entry, third)
                    .mul(entry)
                    .addProduct(exit, exit)
                    .mul(exit.sub(entry))
                    .zeroUnlessPositive(exit);
            destination.addProduct(cubes.mul(1 / (3 * boxes[number].volume())), weights[number]);
        }
        return destination.div(total).zeroUnlessPositive(total);
    }
}
