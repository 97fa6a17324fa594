package org.niftrace.cuda.internal.driver;

import java.util.function.LongConsumer;
import jcuda.driver.CUDA_RESOURCE_DESC;
import jcuda.driver.CUarray;
import jcuda.driver.CUgraphicsRegisterFlags;
import jcuda.driver.CUgraphicsResource;
import jcuda.driver.CUresourcetype;
import jcuda.driver.CUsurfObject;
import jcuda.driver.JCudaDriver;
import org.niftrace.core.internal.Resources;

/** An OpenGL texture that kernels read in place. Its OpenGL context must be current in every call. */
public final class SharedTexture implements AutoCloseable {
    private static final int GL_TEXTURE_2D = 0x0DE1;

    /** JCuda shows a handle only to subclasses. */
    private static final class SurfaceObject extends CUsurfObject {
        long handle() {
            return getNativePointer();
        }
    }

    private final Device device;
    private final Context context;
    private final CUgraphicsResource[] resource = {new CUgraphicsResource()};

    /** Throws if the texture cannot be shared, for example because OpenGL runs on another device. */
    public SharedTexture(Device device, int texture) {
        this.device = device;
        context = device.context();
        context.call(
                "share the G-buffer",
                () -> JCudaDriver.cuGraphicsGLRegisterImage(
                        resource[0],
                        texture,
                        GL_TEXTURE_2D,
                        CUgraphicsRegisterFlags.CU_GRAPHICS_REGISTER_FLAGS_SURFACE_LDST));
    }

    /** Gives the launcher a surface object that shows what OpenGL has drawn, and waits for what it launched. */
    public void read(LongConsumer launcher) {
        try (Resources mapping = new Resources()) {
            context.call("map the G-buffer", () -> JCudaDriver.cuGraphicsMapResources(1, resource, null));
            mapping.onClose(() -> context.release(
                    "unmap the G-buffer", () -> JCudaDriver.cuGraphicsUnmapResources(1, resource, null)));
            // Each mapping may give a different array.
            CUDA_RESOURCE_DESC description = new CUDA_RESOURCE_DESC();
            description.resType = CUresourcetype.CU_RESOURCE_TYPE_ARRAY;
            description.array_hArray = new CUarray();
            context.call(
                    "find the G-buffer",
                    () -> JCudaDriver.cuGraphicsSubResourceGetMappedArray(description.array_hArray, resource[0], 0, 0));
            SurfaceObject surface = new SurfaceObject();
            context.call("read the G-buffer", () -> JCudaDriver.cuSurfObjectCreate(surface, description));
            mapping.onClose(
                    () -> context.release("release the G-buffer", () -> JCudaDriver.cuSurfObjectDestroy(surface)));
            launcher.accept(surface.handle());
            device.synchronize();
        }
    }

    @Override
    public void close() {
        context.release("release the G-buffer", () -> JCudaDriver.cuGraphicsUnregisterResource(resource[0]));
    }
}
