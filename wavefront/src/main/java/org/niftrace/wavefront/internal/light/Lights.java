package org.niftrace.wavefront.internal.light;

import java.util.Objects;
import java.util.stream.Stream;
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
    public final Rgb uniformRadiance;
    public final @Nullable EnvironmentLight environment;
    public final @Nullable MeshLights meshes;
    public final @Nullable PunctualLights punctual;
    public final int kinds;

    private final LightSampler[] samplers;

    public Lights(TracedScene scene) {
        this(scene, environmentOf(scene.environment), MeshLights.of(scene));
    }

    private Lights(TracedScene scene, @Nullable EnvironmentLight environment, @Nullable MeshLights meshes) {
        uniformRadiance = scene.environment.color();
        this.environment = environment;
        this.meshes = meshes;
        punctual = scene.punctualLights.isEmpty() ? null : new PunctualLights(scene.punctualLights, scene.origin);
        samplers = Stream.of(meshes, environment, punctual)
                .filter(Objects::nonNull)
                .toArray(LightSampler[]::new);
        kinds = samplers.length;
    }

    /** The same lights, where another frame has them. */
    public Lights movedTo(TracedScene frame) {
        // Other tiles may have come near.
        MeshLights moved = frame.grid != null ? MeshLights.of(frame) : meshes == null ? null : meshes.movedTo(frame);
        return new Lights(frame, environment, moved);
    }

    /** Must be called whenever the draws have new numbers. */
    public void prepare(LightDraws draws, int count) {
        for (LightSampler sampler : samplers) {
            sampler.prepare(draws, count);
        }
    }

    /** Samples a light for a surface with one of the draws; false if there is none to sample. */
    public boolean sample(Surface receiver, LightDraws draws, int place, LightSample sample) {
        if (kinds == 0) {
            return false;
        }
        float choice = draws.choices[place] * kinds;
        int kind = Math.min((int) choice, kinds - 1);
        sample.canBeHit = true;
        samplers[kind].sample(receiver, choice - kind, draws, place, sample);
        sample.pdf /= kinds;
        return sample.pdf > 0 && sample.pdf < Float.POSITIVE_INFINITY;
    }

    /** Sets the radiance that a ray finds when it hits nothing, and returns the pdf of sampling its direction. */
    public float escaped(Vector3f direction, Vector3f radiance) {
        if (environment == null) {
            radiance.set(uniformRadiance.red(), uniformRadiance.green(), uniformRadiance.blue());
            return 0;
        }
        return environment.evaluate(direction, radiance) / kinds;
    }

    /** The pdf of sampling the point of an emissive triangle that a ray hit at this cosine and distance. */
    public float pdfOf(int placement, int triangle, float cosine, float distance) {
        return meshes == null ? 0 : meshes.pdf(placement, triangle, cosine, distance) / kinds;
    }

    private static @Nullable EnvironmentLight environmentOf(Environment sky) {
        Image map = sky.image();
        return map == null || sky.color().max() == 0 ? null : new EnvironmentLight(map, sky.color());
    }
}
