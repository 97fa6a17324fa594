package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.wavefront.internal.material.ClearPane;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Takes rays on through the {@link ClearPane}s that they have hit. A shadow ray is tinted by each. A path passes or stops at random,
 * and then has the hit behind the pane and its own origin, so MIS and the count of bounces know nothing of the glass. One thread's
 * scratch memory.
 */
final class PaneStage {
    /** A ray stops at the next pane after this many. */
    private static final int MAX_PANES = 64;

    /** Some paths stop at every pane, to find what it reflects, and more where it glows. */
    private static final float MAX_PASSING = 0.98f;

    private static final float MAX_PASSING_IF_GLOWING = 0.5f;

    private final TracedScene scene;
    private final IntersectionStages intersection;
    private final @Nullable LampStage lamps;
    private final SingleNumbers numbers;

    /** By ray of the given queue: a shadow ray's whole length, and a path's random number. */
    private final float[] lengths;

    private final float[] uniforms;

    /** The rays beyond one more pane, and for each the given queue's ray that it continues. The two queues take turns. */
    private final RayQueue[] segments;

    private final int[][] owners;
    private final Surface surface = new Surface();
    private final Ray ray = new Ray();
    private final Vector3f tint = new Vector3f();
    private final Vector3f scratch = new Vector3f();

    PaneStage(
            TracedScene scene,
            IntersectionStages intersection,
            @Nullable LampStage lamps,
            TileSamples samples,
            int capacity) {
        this.scene = scene;
        this.intersection = intersection;
        this.lamps = lamps;
        numbers = new SingleNumbers(samples);
        lengths = new float[capacity];
        uniforms = new float[capacity];
        segments = new RayQueue[] {new RayQueue(capacity, false), new RayQueue(capacity, false)};
        owners = new int[2][capacity];
    }

    /** Finds what blocks each shadow ray. Any hit ends such a ray, so one that meets a pane is traced again, from near to far. */
    void intersectShadows(RayQueue shadows) {
        System.arraycopy(shadows.rays.maxDistance, 0, lengths, 0, shadows.size());
        intersection.run(shadows);
        segments[0].startBeside(shadows);
        for (int index = 0; index < shadows.size(); index++) {
            if (mayHitPane(shadows, index)) {
                shadows.rays.get(index, ray).maxDistance = lengths[index];
                owners[0][segments[0].addCopy(shadows, index, ray)] = index;
            }
        }
        follow(shadows);
    }

    /** The paths must have their first hits. */
    void run(RayQueue paths) {
        segments[0].startAfter(paths);
        for (int path = 0; path < paths.size(); path++) {
            if (mayHitPane(paths, path)) {
                uniforms[path] = numbers.draw(paths.sample[path], paths.bounces[path], TileSamples.PANES);
                pass(paths, path, paths, path, 0);
            }
        }
        follow(paths);
    }

    private void follow(RayQueue queue) {
        for (int panes = 0; segments[panes % 2].size() > 0; panes++) {
            RayQueue current = segments[panes % 2];
            int next = 1 - panes % 2;
            intersection.run(current);
            segments[next].startAfter(current);
            for (int index = 0; index < current.size(); index++) {
                int owner = owners[panes % 2][index];
                float start = distanceAlong(queue, owner, current.rays.origin.get(index, ray.origin));
                queue.copyHit(owner, current, index);
                queue.rays.maxDistance[owner] = start + current.rays.maxDistance[index];
                if (lamps != null && !queue.shadows) {
                    lamps.addAlong(queue, owner, start);
                }
                if (panes < MAX_PANES && mayHitPane(current, index)) {
                    pass(queue, owner, current, index, next);
                }
            }
        }
    }

    private boolean mayHitPane(RayQueue queue, int index) {
        if (queue.instance[index] == RayQueue.NOTHING) {
            return false;
        }
        Placement placement = scene.placement(queue.instance[index]);
        if (queue.triangle[index] != RayQueue.PREDICTED) {
            return ClearPane.mayBe(placement.shadedMesh.materialOf(queue.triangle[index]));
        }
        for (int slot = 0; !placement.radiant && slot < placement.shadedMesh.mesh.materialCount(); slot++) {
            if (ClearPane.mayBe(placement.shadedMesh.inSlot(slot))) {
                return true;
            }
        }
        return false;
    }

    /** Weighs a ray of the given queue at a segment's hit, and queues its next segment if it passes. */
    private void pass(RayQueue queue, int owner, RayQueue hits, int hit, int next) {
        hits.findSurface(hit, scene, hits.rays.get(hit, ray), surface);
        float largest = ClearPane.transmittance(surface, ray.direction, tint).get(tint.maxComponent());
        if (!(largest > 0)) {
            return;
        }
        Vector3f weight = queue.weight.get(owner, scratch);
        if (!queue.shadows) {
            float passing = Math.min(largest, surface.material.isEmissive() ? MAX_PASSING_IF_GLOWING : MAX_PASSING);
            if (uniforms[owner] >= passing) {
                queue.weight.set(owner, weight.div(1 - passing));
                return;
            }
            uniforms[owner] /= passing;
            weight.div(passing);
        }
        queue.weight.set(owner, weight.mul(tint));
        surface.originBehind(ray.direction, ray.origin);
        ray.maxDistance = queue.shadows
                ? Math.max(0, lengths[owner] - distanceAlong(queue, owner, ray.origin))
                : Float.POSITIVE_INFINITY;
        RayQueue target = segments[next];
        int index = target.addCopy(hits, hit, ray);
        target.inherit(index, hits, hit);
        target.bounces[index]--;
        target.leaveOnSide(index, hits, !surface.modelled ? 0 : surface.isFrontTo(ray.direction) ? -1 : 1);
        owners[next][index] = owner;
    }

    private float distanceAlong(RayQueue queue, int index, Vector3f point) {
        return point.sub(queue.rays.origin.get(index, scratch), scratch).dot(queue.rays.direction.get(index, tint));
    }
}
