package org.niftrace.wavefront.internal.light;

import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Scene;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * All of a scene's lights. Immutable. Each kind that is worth aiming at gets an equal share of the samples; a uniform
 * environment is not, because the material's own samples already find it best.
 */
public final class Lights {
    public final Rgb uniformRadiance;
    public final @Nullable EnvironmentLight environment;
    public final @Nullable MeshLights meshes;
    public final @Nullable PunctualLights punctual;
    public final int kinds;

    public Lights(Scene scene, TracedScene traced) {
        this(scene, traced, environmentOf(scene.environment()), MeshLights.of(traced));
    }

    private Lights(
            Scene scene, TracedScene traced, @Nullable EnvironmentLight environment, @Nullable MeshLights meshes) {
        uniformRadiance = scene.environment().color();
        this.environment = environment;
        this.meshes = meshes;
        punctual = scene.lights().isEmpty() ? null : new PunctualLights(scene.lights(), traced.origin);
        kinds = (environment == null ? 0 : 1) + (meshes == null ? 0 : 1) + (punctual == null ? 0 : 1);
    }

    /** The same lights, where another frame has them. */
    public Lights movedTo(Scene frame, TracedScene traced) {
        // Other tiles may have come near.
        MeshLights moved = traced.grid != null ? MeshLights.of(traced) : meshes == null ? null : meshes.movedTo(traced);
        return new Lights(frame, traced, environment, moved);
    }

    /** Must be called whenever the draws have new numbers. */
    public void prepare(LightDraws draws, int count) {
        if (environment != null) {
            environment.prepare(draws, count);
        }
    }

    /** Samples a light for a surface with one of the draws; false if there is none to sample. */
    public boolean sample(Surface receiver, LightDraws draws, int place, LightSample sample) {
        float u = draws.pairs.u()[place];
        float v = draws.pairs.v()[place];
        // The kinds take a unit each of this number: the meshes the first, and the punctual lights the last.
        float kind = draws.choices[place] * kinds;
        sample.canBeHit = true;
        if (meshes != null && kind < 1) {
            meshes.sample(receiver, kind, u, v, sample);
        } else if (punctual != null && kind >= kinds - 1) {
            punctual.sample(receiver, u, v, sample);
            sample.canBeHit = false;
        } else if (environment != null) {
            environment.sample(draws, place, sample);
        } else {
            return false;
        }
        sample.density /= kinds;
        return sample.density > 0 && sample.density < Float.POSITIVE_INFINITY;
    }

    /** Sets the radiance that a ray finds when it hits nothing, and returns the density of sampling its direction. */
    public float escaped(Vector3f direction, Vector3f radiance) {
        if (environment == null) {
            radiance.set(uniformRadiance.red(), uniformRadiance.green(), uniformRadiance.blue());
            return 0;
        }
        return environment.evaluate(direction, radiance) / kinds;
    }

    /** The density of sampling the point of a glowing triangle that a ray hit at this cosine and distance. */
    public float densityOf(int placement, int triangle, float cosine, float distance) {
        return meshes == null ? 0 : meshes.density(placement, triangle, cosine, distance) / kinds;
    }

    private static @Nullable EnvironmentLight environmentOf(Environment sky) {
        Image map = sky.image();
        return map == null || sky.color().max() == 0 ? null : new EnvironmentLight(map, sky.color());
    }
}
