#include "Interop.h"

#include <dlfcn.h>

#include <cstring>
#include <vector>

#include "Context.h"
#include "Knobs.h"
#include "Scheduler.h"

using namespace standin;

struct CUarray_st {
    int width;
    int height;
    bool allowsSurfaces;
    // Empty unless it is mapped.
    std::vector<char> texels;
};

struct CUgraphicsResource_st {
    unsigned texture;
    CUarray_st array;
};

namespace {

constexpr unsigned GL_TEXTURE_2D = 0x0DE1;
constexpr unsigned GL_TEXTURE_WIDTH = 0x1000;
constexpr unsigned GL_TEXTURE_HEIGHT = 0x1001;
constexpr unsigned GL_TEXTURE_INTERNAL_FORMAT = 0x1003;
constexpr unsigned GL_INT = 0x1404;
constexpr unsigned GL_RGBA32I = 0x8D82;
constexpr unsigned GL_RGBA_INTEGER = 0x8D99;
constexpr int TEXEL_BYTES = 16;

std::set<CUarray*> surfaces;

// Does nothing on a thread without a current context.
template <class... Arguments>
void callOpenGl(const char* name, Arguments... arguments) {
    static void* const library = dlopen("libGL.so.1", RTLD_LAZY);
    auto find = reinterpret_cast<void* (*)(const char*)>(dlsym(library, "glXGetProcAddress"));
    reinterpret_cast<void (*)(Arguments...)>(find(name))(arguments...);
}

int property(unsigned texture, unsigned name) {
    int value = 0;
    callOpenGl("glGetTextureLevelParameteriv", texture, 0, name, &value);
    return value;
}

CUresult withResource(Call kind, CUgraphicsResource resource, const std::function<CUresult(CUctx_st&)>& body) {
    return inContext(kind, [&](CUctx_st& context) {
        if (!context.handles.contains(resource)) {
            return CUDA_ERROR_INVALID_HANDLE;
        }
        return property(resource->texture, GL_TEXTURE_WIDTH) == 0 ? CUDA_ERROR_INVALID_GRAPHICS_CONTEXT : body(context);
    });
}

} // namespace

void standin::readSurface(unsigned long long surface, int byteInRow, int row, void* texel, size_t bytes) {
    CUarray* handle = reinterpret_cast<CUarray*>(surface);
    if (!surfaces.contains(handle) || (*handle)->texels.empty() || bytes != TEXEL_BYTES || byteInRow % TEXEL_BYTES != 0
        || unsigned(byteInRow / TEXEL_BYTES) >= unsigned((*handle)->width)
        || unsigned(row) >= unsigned((*handle)->height)) {
        fault(CUDA_ERROR_ILLEGAL_ADDRESS, "a surface has no such texel");
    }
    byteInRow = knobs.brokenSurfaces ? 0 : byteInRow;
    std::memcpy(texel, &(*handle)->texels[size_t(row) * (*handle)->width * TEXEL_BYTES + byteInRow], bytes);
}

// Declared here, because cudaGL.h needs OpenGL's headers.
extern "C" CUresult cuGraphicsGLRegisterImage(
    CUgraphicsResource* resource, unsigned texture, unsigned target, unsigned flags) {
    return inContext(Call::COUNTED, [&](CUctx_st& context) {
        int width = knobs.interop ? property(texture, GL_TEXTURE_WIDTH) : 0;
        if (width == 0) {
            return CUDA_ERROR_INVALID_GRAPHICS_CONTEXT;
        }
        if (target != GL_TEXTURE_2D || property(texture, GL_TEXTURE_INTERNAL_FORMAT) != GL_RGBA32I) {
            return CUDA_ERROR_INVALID_VALUE;
        }
        bool allowsSurfaces = flags & CU_GRAPHICS_REGISTER_FLAGS_SURFACE_LDST;
        *resource =
            new CUgraphicsResource_st{texture, {width, property(texture, GL_TEXTURE_HEIGHT), allowsSurfaces, {}}};
        context.handles.insert(*resource);
        return CUDA_SUCCESS;
    });
}

CUresult cuGraphicsUnregisterResource(CUgraphicsResource resource) {
    return withResource(Call::UNCOUNTED, resource, [&](CUctx_st& context) {
        context.handles.erase(resource);
        delete resource;
        return CUDA_SUCCESS;
    });
}

CUresult cuGraphicsMapResources(unsigned count, CUgraphicsResource* resources, CUstream) {
    return withResource(Call::COUNTED, resources[0], [&](CUctx_st&) {
        CUarray_st& array = resources[0]->array;
        if (count != 1 || !array.texels.empty()) {
            return count != 1 ? CUDA_ERROR_NOT_SUPPORTED : CUDA_ERROR_ALREADY_MAPPED;
        }
        int bytes = array.width * array.height * TEXEL_BYTES;
        array.texels.resize(bytes);
        callOpenGl("glGetTextureImage", resources[0]->texture, 0, GL_RGBA_INTEGER, GL_INT, bytes, array.texels.data());
        return CUDA_SUCCESS;
    });
}

CUresult cuGraphicsUnmapResources(unsigned, CUgraphicsResource* resources, CUstream) {
    return withResource(Call::UNCOUNTED, resources[0], [&](CUctx_st&) {
        std::vector<char>& texels = resources[0]->array.texels;
        return texels.empty() ? CUDA_ERROR_NOT_MAPPED : (texels.clear(), CUDA_SUCCESS);
    });
}

CUresult cuGraphicsSubResourceGetMappedArray(
    CUarray* array, CUgraphicsResource resource, unsigned index, unsigned level) {
    return withResource(Call::COUNTED, resource, [&](CUctx_st&) {
        *array = &resource->array;
        return resource->array.texels.empty() ? CUDA_ERROR_NOT_MAPPED
            : index || level                  ? CUDA_ERROR_INVALID_VALUE
                                              : CUDA_SUCCESS;
    });
}

CUresult cuSurfObjectCreate(CUsurfObject* surface, const CUDA_RESOURCE_DESC* description) {
    return inContext(Call::COUNTED, [&](CUctx_st& context) {
        if (description->resType != CU_RESOURCE_TYPE_ARRAY || description->flags != 0
            || !description->res.array.hArray->allowsSurfaces) {
            return CUDA_ERROR_INVALID_VALUE;
        }
        CUarray* handle = new CUarray(description->res.array.hArray);
        surfaces.insert(handle);
        context.handles.insert(handle);
        *surface = reinterpret_cast<CUsurfObject>(handle);
        knobs.surfaces++;
        return CUDA_SUCCESS;
    });
}

CUresult cuSurfObjectDestroy(CUsurfObject surface) {
    return inContext(Call::UNCOUNTED, [&](CUctx_st& context) {
        CUarray* handle = reinterpret_cast<CUarray*>(surface);
        if (context.handles.erase(handle) == 0) {
            return CUDA_ERROR_INVALID_VALUE;
        }
        surfaces.erase(handle);
        delete handle;
        return CUDA_SUCCESS;
    });
}
