// Surface against surface.
#pragma once
