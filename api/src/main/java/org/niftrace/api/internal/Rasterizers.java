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
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.raster.internal.gl.GlRasterizer;

/** Makes the rasterizer that the options ask for. */
public final class Rasterizers {
    private final @Nullable GlContext context;
    private final boolean required;

    /**
     * Opens OpenGL now if it is wanted, so that its absence shows before any training.
     *
     * @throws BadInputException if it is required and cannot be used
     */
    public Rasterizers(Primary primary, Backend backend, Resources resources) {
        required = primary == Primary.GL;
        context = required || (primary == Primary.AUTO && backend == Backend.CUDA) ? open(required, resources) : null;
    }

    public Rasterizer create(List<Instance> instances, Workers workers, ProgressListener listener) {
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
