package org.niftrace.engine.internal.visibility;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.options.RendererConfig.Backend;
import org.niftrace.engine.internal.options.RendererConfig.Culling;
import org.niftrace.engine.internal.options.RendererConfig.Primary;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.raster.internal.Culler;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.raster.internal.gl.GlRasterizer;
import org.niftrace.splats.internal.raster.SplatAsset;
import org.niftrace.splats.internal.raster.SplatRasterizer;
import org.niftrace.visibility.internal.occlusion.HierarchyCuller;
import org.niftrace.wavefront.internal.FrameLoop;
import org.niftrace.wavefront.internal.scene.HugeTriangle;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Sets up primary visibility as the options ask: a rasterizer, or none if camera rays are traced. */
public final class CameraVisibility {
    private final @Nullable Rasterizer rasterizer;
    private final @Nullable SceneSets sets;
    private final @Nullable SplatRasterizer splats;
    private final @Nullable RasterScene meshes;
    private final Map<Splats, SplatAsset> assets;

    /** Whether it holds sets that were baked or predicted for this very scene. */
    private final boolean hasSets;

    /**
     * Runs before any training, so that an unusable configuration fails at once.
     *
     * @param earlier that of the scene before an edit, from which it keeps what it can
     * @throws BadInputException if OpenGL is required and cannot be used, if a rasterizer is required and an object has
     *     no triangles, or if the visible sets do not fit
     */
    public CameraVisibility(
            Scene planned,
            RendererConfig options,
            Hardware hardware,
            @Nullable CameraVisibility earlier,
            Resources resources,
            ProgressListener listener) {
        hasSets = options.culling() == Culling.BAKED
                || options.culling() == Culling.NEURAL
                || planned.trimmedTo().isPresent();
        Primary primary = options.primary();
        if (primary == Primary.TRACED
                || (primary == Primary.AUTO && planned.objects().stream().anyMatch(SceneObject::isOnlyModel))) {
            if (options.culling() == Culling.BAKED || options.culling() == Culling.NEURAL) {
                listener.warning("the camera's rays are traced, so "
                        + options.culling().name().toLowerCase(Locale.ROOT) + " culling does nothing");
            }
            rasterizer = null;
            sets = null;
            splats = null;
            meshes = null;
            assets = Map.of();
            return;
        }
        PlannedScene.requireTriangles(planned, "a rasterizer");
        if (hasSets && planned.ground().exists()) {
            throw new BadInputException(
                    "a ground cannot be added to a trimmed scene, or with baked or neural culling; place a floor in the scene instead");
        }
        Workers workers = hardware.workers();
        boolean required = primary == Primary.GL;
        boolean wantsOpenGl = required || (primary == Primary.AUTO && hardware.backend() == Backend.CUDA);
        Optional<String> unsuited = wantsOpenGl ? whyNotOpenGl(planned) : Optional.empty();
        unsuited.ifPresent(reason -> hardware.tellOnce(
                required ? listener::warning : listener::note, "rasterizing in Java, because " + reason));
        GlContext context = required || (wantsOpenGl && unsuited.isEmpty())
                ? hardware.openGl().open(required, resources, listener)
                : null;
        meshes = earlier == null || earlier.meshes == null
                ? new RasterScene(planned.allInstances(), workers)
                : earlier.meshes.edited(planned.allInstances(), workers);
        sets = new SceneSets(planned, meshes, options, hardware, listener);
        Culler culler = new HierarchyCuller(options.culling() != Culling.NONE, sets.selections(), workers);
        Rasterizer gl =
                context == null || unsuited.isPresent() ? null : tryOpenGl(meshes, culler, context, required, listener);
        rasterizer = gl != null ? gl : new JavaRasterizer(meshes, culler, workers);
        if (planned.objects().stream().anyMatch(SceneObject::hasSplats)) {
            hardware.noteIfOnGpu(listener, "splats are culled and rasterized on the CPU");
        }
        assets = new SceneSplats(options, hardware, listener)
                .assetsOf(planned, options.culling(), earlier == null ? Map.of() : earlier.assets);
        splats = assets.isEmpty() ? null : new SplatRasterizer(assets, options.culling() != Culling.NONE, workers);
    }

    /** Whether it also serves an edit of its scene, in which no more than transforms, cameras and lights have changed. */
    public boolean servesMoved(Scene before, Scene after) {
        boolean hasMoved =
                !after.instances().equals(before.instances()) || !after.tiling().equals(before.tiling());
        boolean predicts = sets != null && sets.neural() != null;
        return after.trimmedTo().equals(before.trimmedTo())
                && !(hasSets && (hasMoved || after.ground().exists()))
                && !(predicts && !after.camera().equals(before.camera()))
                && !(rasterizer instanceof GlRasterizer && whyNotOpenGl(after).isPresent());
    }

    public boolean hasSets() {
        return hasSets;
    }

    public boolean drawsSplats() {
        return splats != null;
    }

    /** Null if all camera rays are traced. */
    public @Nullable Rasterizer rasterizer() {
        return rasterizer;
    }

    /** Gets ready for a frame of the camera's path. Null if that frame's rays are traced. */
    public FrameLoop.@Nullable Rasterizers rasterizersFor(
            DoubleFunction<Camera> cameraAt, int frame, double shutter, double aspect, ProgressListener listener) {
        Camera camera = cameraAt.apply(frame);
        if (sets == null || rasterizer == null || (splats != null && new View(camera, 1, 1).isPanorama())) {
            return null;
        }
        sets.moveTo(cameraAt::apply, frame, shutter > 0, aspect, listener);
        return DoubleStream.of(frame - shutter / 2, frame, frame + shutter / 2)
                        .mapToObj(cameraAt)
                        .allMatch(sets::hasTrianglesFor)
                ? new FrameLoop.Rasterizers(rasterizer, splats)
                : null;
    }

    /** OpenGL gets its meshes once. Its shaders use floats, in which a huge floor triangle would cut through what stands on it. */
    private static Optional<String> whyNotOpenGl(Scene planned) {
        if (planned.objects().stream().anyMatch(object -> object.mesh().isPaged())) {
            return Optional.of("a paged mesh changes its level of detail");
        }
        if (planned.ground().exists()) {
            return Optional.of("the ground is hidden from below");
        }
        if (planned.allInstances().stream().anyMatch(instance -> instance.rig() != null)) {
            return Optional.of("an imported animation may bend or hide objects");
        }
        boolean hasHuge = Stream.concat(Stream.of(0), planned.keyFrames().stream())
                .map(planned::at)
                .anyMatch(CameraVisibility::hasHugeTriangles);
        return hasHuge ? Optional.of("the scene has triangles too large for OpenGL's floats") : Optional.empty();
    }

    private static boolean hasHugeTriangles(Scene frame) {
        IntFunction<IntStream> triangles = instance -> IntStream.range(
                0, frame.instances().get(instance).object().mesh().triangleCount());
        return !HugeTriangle.among(frame.instances(), triangles, TracedScene.originOf(frame))
                .isEmpty();
    }

    private static @Nullable Rasterizer tryOpenGl(
            RasterScene meshes, Culler culler, GlContext context, boolean required, ProgressListener listener) {
        try {
            return new GlRasterizer(meshes, culler, context);
        } catch (DeviceException failure) {
            if (required) {
                throw failure;
            }
            listener.warning("rasterizing in Java, because " + failure.getMessage());
            context.close();
            return null;
        }
    }
}
