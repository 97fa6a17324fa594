// Usage: embree MESH.ply RAYS HITS THREADS PASSES. A ray is six floats; a hit is the distance and a normal.
// Prints the fastest pass's millions of rays a second, the megabytes that Embree holds, and its version.
#include <embree3/rtcore.h>

#include <atomic>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <vector>

static std::atomic<long> heldBytes;

static void trace(RTCScene scene, const float* ray, float* hit) {
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    RTCRayHit query = {{ray[0], ray[1], ray[2], 0, ray[3], ray[4], ray[5], 0, INFINITY, ~0u}};
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    rtcIntersect1(scene, &context, &query);
    hit[0] = query.ray.tfar, hit[1] = query.hit.Ng_x, hit[2] = query.hit.Ng_y, hit[3] = query.hit.Ng_z;
}

static RTCScene load(RTCDevice device, std::ifstream ply) {
    size_t vertices = 0, faces = 0;
    for (std::string line; getline(ply, line) && line != "end_header";) {
        sscanf(line.c_str(), "element vertex %zu", &vertices);
        sscanf(line.c_str(), "element face %zu", &faces);
    }
    // The buffers are shared, so that the mesh itself does not count as Embree's memory.
    char *points = new char[24 * vertices], *corners = new char[12 * faces + 4];
    ply.read(points, 24 * vertices);
    for (size_t face = 0; face < faces; face++) {
        ply.ignore(1).read(corners + 12 * face, 12);
    }
    RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, points, 0, 24, vertices);
    rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, corners, 0, 12, faces);
    rtcCommitGeometry(mesh);
    RTCScene scene = rtcNewScene(device);
    rtcAttachGeometry(scene, mesh);
    rtcCommitScene(scene);
    return scene;
}

int main(int, char** arguments) {
    RTCDevice device = rtcNewDevice(nullptr);
    auto monitor = [](void*, ssize_t bytes, bool) { return heldBytes += bytes, true; };
    rtcSetDeviceMemoryMonitorFunction(device, monitor, nullptr);
    RTCScene scene = load(device, std::ifstream(arguments[1], std::ios::binary));
    size_t count = std::filesystem::file_size(arguments[2]) / 24;
    std::vector<float> rays(6 * count), hits(4 * count);
    std::ifstream(arguments[2], std::ios::binary).read(reinterpret_cast<char*>(rays.data()), 24 * count);
    double fastest = INFINITY;
    for (int pass = 0; pass < std::stoi(arguments[5]); pass++) {
        auto start = std::chrono::steady_clock::now();
#pragma omp parallel for schedule(dynamic, 1024) num_threads(std::stoi(arguments[4]))
        for (size_t ray = 0; ray < count; ray++) {
            trace(scene, &rays[6 * ray], &hits[4 * ray]);
        }
        fastest = std::min(fastest, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    std::ofstream(arguments[3], std::ios::binary).write(reinterpret_cast<char*>(hits.data()), 16 * count);
    printf("%f %.1f %s", count / fastest / 1e6, heldBytes / 1e6, RTC_VERSION_STRING);
}
