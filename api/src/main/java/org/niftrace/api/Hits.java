package org.niftrace.api;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.joml.Vector3f;
import org.niftrace.core.internal.ray.RayHits;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.formats.internal.npy.Npy;

/** What each of some {@link Rays} has hit. Immutable. */
public final class Hits {
    private final RayHits hits;
    private final List<Instance> instances;

    Hits(RayHits hits, Scene scene) {
        this.hits = hits;
        instances = scene.allInstances();
    }

    public int count() {
        return hits.instance().length;
    }

    public boolean isHit(int ray) {
        return instance(ray) >= 0;
    }

    /** In world units; infinite for a miss. */
    public float distance(int ray) {
        return hits.surfaces()[RayHits.SURFACE_SIZE * ray];
    }

    /** The unit shading normal, turned towards the ray's origin. Zero for a miss, and for {@link Renderer#anyHits}. */
    public Vector3f normal(int ray) {
        int start = RayHits.SURFACE_SIZE * ray;
        return new Vector3f(hits.surfaces()[start + 1], hits.surfaces()[start + 2], hits.surfaces()[start + 3]);
    }

    /** The index in {@link Scene#allInstances}, or -1 for a miss. The ground has the index after the last. */
    public int instance(int ray) {
        return hits.instance()[ray];
    }

    /** The index in the instance's mesh; -1 for a miss, and where a model or splats answered. */
    public int triangle(int ray) {
        return hits.triangle()[ray];
    }

    /** Whether a model answered. */
    public boolean isNeural(int ray) {
        return hits.neural()[ray];
    }

    /** Empty for a miss and for the ground. */
    public Optional<SceneObject> object(int ray) {
        return instanceAt(ray).map(Instance::object);
    }

    /** Empty for a miss, the ground, splats and {@link Renderer#anyHits}. */
    public Optional<Material> material(int ray) {
        int slot = hits.materialSlot()[ray];
        return instanceAt(ray)
                .filter(instance -> slot >= 0)
                .map(instance -> Objects.requireNonNullElseGet(
                        instance.material(), () -> instance.object().materials().get(slot)));
    }

    /** Writes a NumPy file of shape (N, 4): the distance and the normal. */
    public void save(Path file) {
        Npy.write(file, hits.surfaces(), RayHits.SURFACE_SIZE);
    }

    /** Writes a NumPy file of int32 and shape (N, 2): the instance and the triangle. */
    public void saveIds(Path file) {
        int[] ids = new int[2 * count()];
        Arrays.setAll(ids, index -> index % 2 == 0 ? instance(index / 2) : triangle(index / 2));
        Npy.write(file, ids, 2);
    }

    private Optional<Instance> instanceAt(int ray) {
        return isHit(ray) && instance(ray) < instances.size()
                ? Optional.of(instances.get(instance(ray)))
                : Optional.empty();
    }
}
