#include "optimizer/allocation/allocation.hpp"
