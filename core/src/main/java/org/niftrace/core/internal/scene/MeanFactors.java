package org.niftrace.core.internal.scene;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;

/** Averages the textures that a neural model does not predict. */
public final class MeanFactors {
    private static final int MAX_ENUMERATED_TRIANGLES = 20_000;
    private static final int SAMPLES = 40_000;

    private interface Visitor {
        void visit(MaterialPoint values, int slot, double area);
    }

    private MeanFactors() {}

    /** By material slot: {@link MaterialPoint#factors}, averaged over the surface. */
    public static Vector3f[] of(ShadedMesh shadedMesh) {
        Mesh mesh = shadedMesh.mesh;
        Vector3d[] sums =
                Stream.generate(Vector3d::new).limit(mesh.materialCount()).toArray(Vector3d[]::new);
        double[] areas = new double[sums.length];
        Vector3f factors = new Vector3f();
        sample(
                shadedMesh,
                material -> material.metallicRoughnessTexture() != null || material.transmissionTexture() != null,
                (values, slot, area) -> {
                    sums[slot].fma(area, values.factors(mesh, shadedMesh.inSlot(slot), factors));
                    areas[slot] += area;
                });
        Vector3f[] means = new Vector3f[sums.length];
        Arrays.setAll(
                means,
                slot -> areas[slot] > 0
                        ? new Vector3f(sums[slot].div(areas[slot])).min(new Vector3f(1))
                        : new Vector3f(1));
        return means;
    }

    /** By material slot: {@link MaterialPoint#layerFactors}, averaged over the surface. */
    public static LayerFactors[] ofLayers(ShadedMesh shadedMesh) {
        Mesh mesh = shadedMesh.mesh;
        LayerFactors[] means =
                Stream.generate(LayerFactors::new).limit(mesh.materialCount()).toArray(LayerFactors[]::new);
        double[] areas = new double[means.length];
        LayerFactors factors = new LayerFactors();
        sample(shadedMesh, LayerFactors::isTextured, (values, slot, area) -> {
            values.layerFactors(mesh, shadedMesh.inSlot(slot), factors);
            areas[slot] += area;
            means[slot].lerp(factors, area > 0 ? (float) (area / areas[slot]) : 0);
        });
        return means;
    }

    /** Visits points all over the surface, unless none of its materials has the textures in question. */
    private static void sample(ShadedMesh shadedMesh, Predicate<Material> isTextured, Visitor visitor) {
        Mesh mesh = shadedMesh.mesh;
        if (mesh.triangleCount() == 0 || shadedMesh.materials().stream().noneMatch(isTextured)) {
            return;
        }
        SurfacePoint point = new SurfacePoint();
        MaterialPoint values = new MaterialPoint(point);
        SplittableRandom random = new SplittableRandom(0);
        for (int sample = 0; sample < SAMPLES; sample++) {
            int triangle = mesh.triangleCount() <= MAX_ENUMERATED_TRIANGLES
                    ? sample % mesh.triangleCount()
                    : random.nextInt(mesh.triangleCount());
            SurfaceSampler.within(mesh, triangle, random, point);
            visitor.visit(values, mesh.materialSlot(triangle), point.area());
        }
    }
}
