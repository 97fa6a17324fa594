package org.niftrace.scenes.internal.staging;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.scene.EmissionEstimator;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/** Decides whether a scene's own lights are enough to see it by. */
public final class SceneLighting {
    /** The area-weighted mean radiance from which dim emitters, of radiance 1 or less, count as lighting a scene. */
    private static final double MIN_MEAN_RADIANCE = 0.1;

    /** A mesh's area, and the integral of its radiance over that area. */
    private record Emission(double area, double power) {}

    private SceneLighting() {}

    /** Whether anything can be seen. An unlit material needs no light. */
    public static boolean exists(Scene scene) {
        return hasLamp(scene) || hasEmitter(scene) || materials(scene).anyMatch(Material::unlit);
    }

    /** As {@link #exists}, but false if the only light is a dim detail, such as a display, or if there are only unlit materials to see. */
    public static boolean suffices(Scene scene) {
        return hasLamp(scene) || (hasEmitter(scene) && meanRadiance(scene) >= MIN_MEAN_RADIANCE);
    }

    /** Whether it has a light, or an emitter that is brighter than white. */
    public static boolean mayOverexpose(Scene scene) {
        return !scene.lights().isEmpty()
                || materials(scene).anyMatch(material -> material.emission().max() > 1);
    }

    /** Whether it has splats, and no other light. */
    public static boolean hasOnlySplats(Scene scene) {
        return scene.objects().stream().anyMatch(SceneObject::hasSplats)
                && scene.environment().color().max() == 0
                && scene.lights().isEmpty()
                && !hasEmitter(scene);
    }

    private static boolean hasLamp(Scene scene) {
        return scene.environment().color().max() > 0
                || scene.objects().stream().anyMatch(SceneObject::hasSplats)
                || mayOverexpose(scene);
    }

    private static boolean hasEmitter(Scene scene) {
        return materials(scene).anyMatch(Material::isEmissive);
    }

    private static Stream<Material> materials(Scene scene) {
        Stream<Material> animated = scene.allInstances().stream()
                .flatMap(instance -> InstanceRig.of(instance).stream())
                .flatMap(rig -> rig.materials().values().stream())
                .flatMap(List::stream);
        return Stream.concat(
                ShadedMesh.ofAll(scene.allInstances()).stream()
                        .distinct()
                        .flatMap(shadedMesh -> shadedMesh.materials().stream()),
                animated);
    }

    private static double meanRadiance(Scene scene) {
        List<Instance> instances = scene.at(0).allInstances();
        List<ShadedMesh> shadedMeshes = ShadedMesh.ofAll(instances);
        Map<ShadedMesh, Emission> emissions = new HashMap<>();
        EmissionEstimator estimator = new EmissionEstimator();
        double area = 0;
        double power = 0;
        for (int number = 0; number < shadedMeshes.size(); number++) {
            Emission own = emissions.computeIfAbsent(
                    shadedMeshes.get(number), shadedMesh -> emissionOf(shadedMesh, estimator));
            double volumeScale = instances.get(number).transform().determinant3x3();
            double areaScale = Math.cbrt(volumeScale * volumeScale);
            area += areaScale * own.area();
            power += areaScale * own.power();
        }
        return power / area;
    }

    private static Emission emissionOf(ShadedMesh shadedMesh, EmissionEstimator estimator) {
        SurfacePoint point = new SurfacePoint();

        double area = 0;
        double power = 0;
        for (int triangle = 0; triangle < shadedMesh.mesh.triangleCount(); triangle++) {
            double own = point.moveTo(shadedMesh.mesh, triangle, 0, 0).area();
            area += own;
            power += own * estimator.of(shadedMesh, triangle) / Image.CHANNELS;
        }
        return new Emission(area, power);
    }
}
