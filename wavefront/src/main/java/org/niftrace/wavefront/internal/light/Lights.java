package org.niftrace.wavefront.internal.light;

import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Environment;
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

    public Lights(TracedScene scene) {
        this(scene, environmentOf(scene.environment), MeshLights.of(scene));
    }

    private Lights(TracedScene scene, @Nullable EnvironmentLight environment, @Nullable MeshLights meshes) {
        uniformRadiance = scene.environment.color();
        this.environment = environment;
        this.meshes = meshes;
        punctual = scene.punctualLights.isEmpty() ? null : new PunctualLights(scene.punctualLights, scene.origin);
        kinds = (int) Stream.of(meshes, environment, punctual)
                .filter(Objects::nonNull)
                .count();
    }

    /** The same lights, where another frame has them. */
    public Lights movedTo(TracedScene frame) {
        // Other tiles may have come near.
        MeshLights moved = frame.grid != null ? MeshLights.of(frame) : meshes == null ? null : meshes.movedTo(frame);
        return new Lights(frame, environment, moved);
    }

    /** For one thread. */
    public LightSelector newSelector() {
        return new LightSelector(Stream.of(
                        meshes == null ? null : new MeshLightSampler(meshes),
                        environment == null ? null : new EnvironmentSampler(environment),
                        punctual == null ? null : new PunctualLightSampler(punctual))
                .<LightSampler>flatMap(Stream::ofNullable)
                .toList());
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
