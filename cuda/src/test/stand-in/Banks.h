// Counts bank conflicts in shared memory. Lanes do not run in step here, so between two of their warp's barriers, each
// lane's nth access from one instruction is taken to go with the others' nth.
#pragma once

#include <cstddef>

namespace standin {

void noteSharedAccess(const void* instruction, size_t offset, size_t bytes);

// Call when all lanes of the warp wait for each other.
void countBankConflicts(unsigned warp);

} // namespace standin
