package org.niftrace.wavefront.internal.light;

import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Environment;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * All of a scene's lights. Immutable. Each kind that is worth aiming at gets an equal share of the samples; a uniform
 * environment is not, because the material's own samples already find it best.
 */
public final class Lights {
    private final Rgb uniformRadiance;
    private final @Nullable EnvironmentLight environment;
    private final @Nullable MeshLights meshes;
    private final float environmentChance;

    public Lights(Environment surroundings, TracedScene scene) {
        Image map = surroundings.image();
        uniformRadiance = surroundings.color();
        environment = map == null || uniformRadiance.max() == 0 ? null : new EnvironmentLight(map, uniformRadiance);
        meshes = MeshLights.of(scene);
        environmentChance = environment == null ? 0 : meshes == null ? 1 : 0.5f;
    }

    /** Draws a light for a surface from three uniform numbers; false if there is none to draw. */
    public boolean sample(Surface receiver, float choice, float u, float v, LightSample sample) {
        if (environment != null && choice < environmentChance) {
            environment.sample(u, v, sample);
            sample.density *= environmentChance;
        } else if (meshes != null) {
            meshes.sample(receiver, (choice - environmentChance) / (1 - environmentChance), u, v, sample);
            sample.density *= 1 - environmentChance;
        } else {
            return false;
        }
        return sample.density > 0 && sample.density < Float.POSITIVE_INFINITY;
    }

    /** Sets the radiance that a ray finds when it hits nothing, and returns the density of sampling its direction. */
    public float escaped(Vector3f direction, Vector3f radiance) {
        if (environment == null) {
            radiance.set(uniformRadiance.red(), uniformRadiance.green(), uniformRadiance.blue());
            return 0;
        }
        return environmentChance * environment.evaluate(direction, radiance);
    }

    /** The density of sampling the point on an emitter that a ray hit after this distance. */
    public float densityOf(Surface emitter, Vector3f direction, float distance) {
        return meshes == null ? 0 : (1 - environmentChance) * meshes.density(emitter, direction, distance);
    }
}
