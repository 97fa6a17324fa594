// Stands in for the calls of cuDNN 8 or 9 that dense 3D convolutions need, as its manual describes them. It takes
// packed NCDHW floats only, and checks shapes, workspaces and the bounds of every buffer.
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <functional>

#include "Context.h"
#include "DeviceMemory.h"
#include "Knobs.h"

using namespace standin;

namespace {

enum Status { SUCCESS = 0, BAD_PARAM = 3, EXECUTION_FAILED = 8, NOT_SUPPORTED = 9 };
enum Unknown { X, FILTER, Y };

constexpr int FLOAT = 0;
constexpr int NCHW = 0;
constexpr int CROSS_CORRELATION = 1;
constexpr size_t WORKSPACE_BYTES = 1001;

struct Handle {
    CUctx_st* context;
};

// Of a tensor or a filter.
struct Shape {
    std::array<int, 5> size{};

    int cells() const { return size[2] * size[3] * size[4]; }
    size_t count() const { return size_t(size[0]) * size[1] * cells(); }
};

struct Convolution {
    std::array<int, 3> padding{}, stride{};
};

struct Operands {
    const Shape &xShape, &filterShape, &yShape;
    const Convolution& how;
    float *x, *filter, *y;
};

bool shapesAgree(const Operands& of) {
    bool agree = of.xShape.size[0] == 1 && of.yShape.size[0] == 1 && of.filterShape.size[0] == of.yShape.size[1]
        && of.filterShape.size[1] == of.xShape.size[1];
    for (int axis = 0; axis < 3; axis++) {
        int slack = of.xShape.size[axis + 2] + 2 * of.how.padding[axis] - of.filterShape.size[axis + 2];
        agree = agree && of.how.stride[axis] > 0 && of.yShape.size[axis + 2] == 1 + slack / of.how.stride[axis];
    }
    return agree;
}

// The cell of x that a tap reads for a cell of y, or -1 in the padding.
int cellRead(const Operands& of, int cell, int tap) {
    int read = 0;
    for (int axis = 2, stride = 1; axis >= 0; axis--) {
        int along = cell % of.yShape.size[axis + 2] * of.how.stride[axis] + tap % of.filterShape.size[axis + 2]
            - of.how.padding[axis];
        if (along < 0 || along >= of.xShape.size[axis + 2]) {
            return -1;
        }
        read += along * stride;
        stride *= of.xShape.size[axis + 2];
        cell /= of.yShape.size[axis + 2];
        tap /= of.filterShape.size[axis + 2];
    }
    return read;
}

// Each of the three operations is the derivative of one trilinear form by one of its arguments.
template <Unknown unknown>
void accumulate(const Operands& of, float alpha) {
    int inputs = of.xShape.size[1], taps = of.filterShape.cells();
    for (int cell = 0; cell < of.yShape.cells(); cell++) {
        for (int tap = 0; tap < taps; tap++) {
            int read = cellRead(of, cell, tap);
            for (int output = 0; read >= 0 && output < of.yShape.size[1]; output++) {
                float& y = of.y[output * of.yShape.cells() + cell];
                for (int input = 0; input < inputs; input++) {
                    float& x = of.x[input * of.xShape.cells() + read];
                    float& weight = of.filter[(output * inputs + input) * taps + tap];
                    (unknown == X            ? x
                         : unknown == FILTER ? weight
                                             : y) +=
                        alpha * (unknown == X ? 1 : x) * (unknown == FILTER ? 1 : weight) * (unknown == Y ? 1 : y);
                }
            }
        }
    }
}

template <Unknown unknown>
Status run(Handle* handle, float alpha, float beta, const Operands& of, void* workspace, size_t workspaceBytes) {
    CUresult result = inContext(Call::COUNTED, [&](CUctx_st& context) {
        if (&context != handle->context || !shapesAgree(of) || workspaceBytes < WORKSPACE_BYTES
            || !isAllocated(workspace, workspaceBytes) || !isAllocated(of.x, of.xShape.count() * sizeof(float))
            || !isAllocated(of.filter, of.filterShape.count() * sizeof(float))
            || !isAllocated(of.y, of.yShape.count() * sizeof(float))) {
            return CUDA_ERROR_INVALID_VALUE;
        }
        float* sums = unknown == X ? of.x : unknown == FILTER ? of.filter : of.y;
        size_t count = (unknown == X ? of.xShape : unknown == FILTER ? of.filterShape : of.yShape).count();
        std::transform(sums, sums + count, sums, [=](float before) { return beta == 0 ? 0 : beta * before; });
        accumulate<unknown>(of, knobs.brokenConvolutions ? -alpha : alpha);
        knobs.convolutions++;
        return CUDA_SUCCESS;
    });
    return result == CUDA_SUCCESS ? SUCCESS : result == CUDA_ERROR_INVALID_VALUE ? BAD_PARAM : EXECUTION_FAILED;
}

template <typename Descriptor>
Status create(Descriptor** descriptor) {
    *descriptor = new Descriptor;
    knobs.descriptors++;
    return SUCCESS;
}

template <typename Descriptor>
Status destroy(Descriptor* descriptor) {
    delete descriptor;
    knobs.descriptors--;
    return SUCCESS;
}

Status workspaceOf(size_t* bytes) {
    *bytes = WORKSPACE_BYTES;
    return SUCCESS;
}

} // namespace

#define CUDNN_CALL extern "C" int

extern "C" size_t cudnnGetVersion() { return MAJOR == 8 ? 8907 : 91002; }

extern "C" const char* cudnnGetErrorString(int status) {
    return status == BAD_PARAM ? "CUDNN_STATUS_BAD_PARAM" : "CUDNN_STATUS_EXECUTION_FAILED";
}

CUDNN_CALL cudnnCreate(void** handle) {
    CUresult result = inContext(Call::COUNTED, [&](CUctx_st& context) {
        *handle = new Handle{&context};
        knobs.descriptors++;
        return CUDA_SUCCESS;
    });
    return result == CUDA_SUCCESS ? SUCCESS : EXECUTION_FAILED;
}

CUDNN_CALL cudnnDestroy(Handle* handle) { return destroy(handle); }
CUDNN_CALL cudnnCreateTensorDescriptor(Shape** tensor) { return create(tensor); }
CUDNN_CALL cudnnDestroyTensorDescriptor(Shape* tensor) { return destroy(tensor); }
CUDNN_CALL cudnnCreateFilterDescriptor(Shape** filter) { return create(filter); }
CUDNN_CALL cudnnDestroyFilterDescriptor(Shape* filter) { return destroy(filter); }
CUDNN_CALL cudnnCreateConvolutionDescriptor(Convolution** how) { return create(how); }
CUDNN_CALL cudnnDestroyConvolutionDescriptor(Convolution* how) { return destroy(how); }
CUDNN_CALL cudnnSetConvolutionMathType(Convolution*, int type) { return type >= 0 && type <= 3 ? SUCCESS : BAD_PARAM; }

CUDNN_CALL cudnnSetFilterNdDescriptor(Shape* filter, int type, int format, int dimensions, const int* sizes) {
    if (type != FLOAT || format != NCHW || dimensions != 5) {
        return NOT_SUPPORTED;
    }
    std::copy_n(sizes, dimensions, filter->size.begin());
    return *std::min_element(sizes, sizes + dimensions) > 0 ? SUCCESS : BAD_PARAM;
}

CUDNN_CALL cudnnSetTensorNdDescriptor(Shape* tensor, int type, int dimensions, const int* sizes, const int* strides) {
    for (int axis = dimensions - 1, packed = 1; axis >= 0; packed *= sizes[axis--]) {
        if (strides[axis] != packed) {
            return NOT_SUPPORTED;
        }
    }
    return cudnnSetFilterNdDescriptor(tensor, type, NCHW, dimensions, sizes);
}

CUDNN_CALL cudnnSetConvolutionNdDescriptor(
    Convolution* how, int axes, const int* padding, const int* stride, const int* dilation, int mode, int type) {
    if (axes != 3 || std::count(dilation, dilation + axes, 1) != axes || mode != CROSS_CORRELATION || type != FLOAT) {
        return NOT_SUPPORTED;
    }
    std::copy_n(padding, axes, how->padding.begin());
    std::copy_n(stride, axes, how->stride.begin());
    return SUCCESS;
}

CUDNN_CALL cudnnGetConvolutionForwardWorkspaceSize(Handle*, Shape*, Shape*, Convolution*, Shape*, int, size_t* bytes) {
    return workspaceOf(bytes);
}

CUDNN_CALL cudnnGetConvolutionBackwardDataWorkspaceSize(
    Handle*, Shape*, Shape*, Convolution*, Shape*, int, size_t* bytes) {
    return workspaceOf(bytes);
}

CUDNN_CALL cudnnGetConvolutionBackwardFilterWorkspaceSize(
    Handle*, Shape*, Shape*, Convolution*, Shape*, int, size_t* bytes) {
    return workspaceOf(bytes);
}

CUDNN_CALL cudnnConvolutionForward(
    Handle* handle,
    float* alpha,
    Shape* xShape,
    float* x,
    Shape* filterShape,
    float* filter,
    Convolution* how,
    int,
    void* workspace,
    size_t bytes,
    float* beta,
    Shape* yShape,
    float* y) {
    return run<Y>(handle, *alpha, *beta, {*xShape, *filterShape, *yShape, *how, x, filter, y}, workspace, bytes);
}

CUDNN_CALL cudnnConvolutionBackwardData(
    Handle* handle,
    float* alpha,
    Shape* filterShape,
    float* filter,
    Shape* yShape,
    float* y,
    Convolution* how,
    int,
    void* workspace,
    size_t bytes,
    float* beta,
    Shape* xShape,
    float* x) {
    return run<X>(handle, *alpha, *beta, {*xShape, *filterShape, *yShape, *how, x, filter, y}, workspace, bytes);
}

CUDNN_CALL cudnnConvolutionBackwardFilter(
    Handle* handle,
    float* alpha,
    Shape* xShape,
    float* x,
    Shape* yShape,
    float* y,
    Convolution* how,
    int,
    void* workspace,
    size_t bytes,
    float* beta,
    Shape* filterShape,
    float* filter) {
    // Only training needs this part of the library, so it is the last to be missed.
    if (knobs.incompleteCudnn == MAJOR) {
        std::fputs("Could not load library libcudnn_cnn_train\n", stderr);
        std::abort();
    }
    return run<FILTER>(handle, *alpha, *beta, {*xShape, *filterShape, *yShape, *how, x, filter, y}, workspace, bytes);
}
