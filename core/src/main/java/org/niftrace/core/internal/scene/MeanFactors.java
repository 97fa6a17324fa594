package org.niftrace.core.internal.scene;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.scene.Mesh;

/** Averages the roughness, metallic and transmission textures, which a neural model does not predict. */
public final class MeanFactors {
    private static final int MAX_ENUMERATED_TRIANGLES = 20_000;
    private static final int SAMPLES = 40_000;

    private MeanFactors() {}

    /** By material slot: {@link MaterialPoint#factors}, averaged over the surface. */
    public static Vector3f[] of(ShadedMesh shadedMesh) {
        Mesh mesh = shadedMesh.mesh;
        Vector3d[] sums =
                Stream.generate(Vector3d::new).limit(mesh.materialCount()).toArray(Vector3d[]::new);
        double[] areas = new double[sums.length];
        boolean textured = mesh.triangleCount() > 0
                && shadedMesh.materials().stream()
                        .anyMatch(material ->
                                material.metallicRoughnessTexture() != null || material.transmissionTexture() != null);
        SurfacePoint point = new SurfacePoint();
        MaterialPoint values = new MaterialPoint(point);
        Vector3f factors = new Vector3f();
        SplittableRandom random = new SplittableRandom(0);
        for (int sample = 0; textured && sample < SAMPLES; sample++) {
            int triangle = mesh.triangleCount() <= MAX_ENUMERATED_TRIANGLES
                    ? sample % mesh.triangleCount()
                    : random.nextInt(mesh.triangleCount());
            SurfaceSampler.within(mesh, triangle, random, point);
            double area = point.area();
            sums[mesh.materialSlot(triangle)].fma(area, values.factors(mesh, shadedMesh.materialOf(triangle), factors));
            areas[mesh.materialSlot(triangle)] += area;
        }
        Vector3f[] means = new Vector3f[sums.length];
        Arrays.setAll(
                means,
                slot -> areas[slot] > 0
                        ? new Vector3f(sums[slot].div(areas[slot])).min(new Vector3f(1))
                        : new Vector3f(1));
        return means;
    }
}
