package org.niftrace.wavefront.internal.cpu;

import java.util.List;
import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Vector3Array;
import org.niftrace.wavefront.internal.guiding.PilotRecords;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Notes what the paths of one tile did. */
final class PilotRecorder {
    final PilotRecords records = new PilotRecords();

    private final TracedScene scene;

    PilotRecorder(TracedScene scene) {
        this.scene = scene;
    }

    /** Takes paths that have been shaded, and their traced shadow rays. */
    void record(RayQueue paths, RayQueue shadows) {
        for (int path = 0; path < paths.size(); path++) {
            add(records.scatteredRays, paths, path, sumOf(paths.weight, path));
            records.showsCatcher |= paths.bounces[path] == 0 && scene.isCatcher(paths.instance[path]);
        }
        for (int index = 0; index < shadows.size(); index++) {
            float light = sumOf(shadows.weight, index);
            boolean arrives = shadows.instance[index] == RayQueue.NOTHING;
            if (isUsable(light)) {
                records.shadowRays.add(new PilotRecords.ShadowRay(
                        shadows.rays.origin.get(index, new Vector3f()),
                        (int) shadows.lightKind[index],
                        light,
                        arrives));
            }
            if (arrives) {
                add(records.litHits, paths, shadows.parent[index], light);
            }
        }
    }

    private static void add(List<PilotRecords.ScatteredRay> list, RayQueue paths, int path, float weight) {
        if (paths.pdf[path] < ScatterBlock.WIDE_LOBE_PDF && isUsable(weight)) {
            list.add(new PilotRecords.ScatteredRay(
                    paths.rays.origin.get(path, new Vector3f()),
                    paths.rays.direction.get(path, new Vector3f()),
                    paths.rays.maxDistance[path],
                    paths.pdf[path],
                    weight));
        }
    }

    private static boolean isUsable(float weight) {
        return weight > 0 && weight < Float.POSITIVE_INFINITY;
    }

    private static float sumOf(Vector3Array colors, int index) {
        return colors.x[index] + colors.y[index] + colors.z[index];
    }
}
