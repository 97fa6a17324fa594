package org.niftrace.api.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Backend;
import org.niftrace.api.Primary;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.raster.internal.gl.GlRasterizer;

/** Makes the rasterizer that the options ask for. */
public final class Rasterizers {
    private final @Nullable GlContext context;
    private final boolean required;
    private final boolean traced;

    /**
     * Opens OpenGL now if it is wanted, so that its absence shows before any training.
     *
     * @throws BadInputException if it is required and cannot be used, or if a rasterizer is and an object has no triangles
     */
    public Rasterizers(Scene scene, Primary primary, Backend backend, Resources resources) {
        traced = primary == Primary.TRACED
                || (primary == Primary.AUTO && !scene.objects().stream().allMatch(SceneObject::hasTriangles));
        if (!traced) {
            PreparedScene.requireTriangles(scene, "a rasterizer");
        }
        required = primary == Primary.GL;
        context = required || (primary == Primary.AUTO && !traced && backend == Backend.CUDA)
                ? open(required, resources)
                : null;
    }

    /** Null if the camera's rays are traced. */
    public @Nullable Rasterizer create(List<Instance> instances, Workers workers, ProgressListener listener) {
        if (traced) {
            return null;
        }
        RasterScene scene = new RasterScene(instances, workers);
        if (context != null) {
            try {
                return new GlRasterizer(scene, context);
            } catch (DeviceException failure) {
                if (required) {
                    throw failure;
                }
                listener.warning("rasterizing in Java, because " + failure.getMessage());
                context.close();
            }
        }
        return new JavaRasterizer(scene, workers);
    }

    private static @Nullable GlContext open(boolean required, Resources resources) {
        try {
            return resources.own(GlContext.open(), GlContext::close);
        } catch (BadInputException unusable) {
            if (required) {
                throw new BadInputException(
                        unusable.getMessage() + "; install a driver, or use the java rasterizer", unusable);
            }
            return null;
        }
    }
}
